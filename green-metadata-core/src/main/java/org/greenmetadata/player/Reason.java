package org.greenmetadata.player;

/**
 * Why a player leaves the backlight at the user's brightness. Later releases may add constants.
 *
 * <p>Most reasons end the dimming as fast as the screen allows, because the picture, or something
 * beside it, would look wrong meanwhile. The constants that say so end it with the usual slow ramp.
 */
public enum Reason {
  /** The user has switched the dimming off. It ends with the usual ramp. */
  SWITCHED_OFF("the dimming is switched off"),

  /** The panel has no backlight to dim, or the app has not said that it has one. */
  NOT_AN_LCD("the panel is not known to be an LCD"),

  /** No file is playing, or it has only audio. */
  NO_VIDEO("no video is playing"),

  /** The video has no metadata, none so far, or none for the present frame. */
  NO_METADATA("the video has no Green Metadata"),

  /** The metadata describes another video or track than the one that plays. */
  OTHER_VIDEO("the metadata is for another video"),

  /**
   * The player's times may differ from the metadata's, as with Matroska editions or timestamps that
   * restart.
   */
  OTHER_CLOCK("the player's clock is not the file's"),

  /** The metadata's model does not hold for high dynamic range. */
  HDR("the video is HDR"),

  /** The video is protected by DRM, so no gain can be applied to its pixels. */
  PROTECTED("the video is protected"),

  /** A filter, a shader or a colour setting changes the pixels that the metadata describes. */
  ALTERED_PICTURE("a filter or a colour setting changes the picture"),

  /** The video is drawn on a surface, or by a video output, that cannot apply a gain. */
  CANNOT_BRIGHTEN("the video's pixels cannot be brightened"),

  /** Other things share the screen, and would be dimmed but not brightened. */
  NOT_FULL_SCREEN("the video does not have the whole screen"),

  /** Another window has the focus, and so may lie over the video. */
  NOT_FOCUSED("another window has the focus"),

  /** The video is on another display than the built-in panel, or on both. */
  OTHER_DISPLAY("the video is not on the built-in panel alone"),

  /** The video is paused, on a screen whose brightness slider is locked while it is dimmed. */
  PAUSED("the video is paused"),

  /** The device does not run on its battery. It ends with the usual ramp. */
  ON_MAINS("the device is not on battery"),

  /** Another player is dimming the same panel. */
  OTHER_PLAYER("another player is dimming the panel"),

  /** The system sets the brightness by a light sensor. It ends with the usual ramp. */
  AUTOMATIC_BRIGHTNESS("automatic brightness is adjusting the panel"),

  /** The system overrides each of the player's brightness settings with its own. */
  BRIGHTNESS_CONTESTED("the desktop changes the brightness back"),

  /** Writing a brightness setting has failed. */
  BRIGHTNESS_REFUSED("the brightness cannot be set"),

  /** The user's brightness is unknown, or leaves no room below it. */
  BRIGHTNESS_TOO_LOW("the brightness is too low to dim further"),

  /** One step of the panel or of the gain would be seen, at the user's brightness. */
  COARSE_STEPS("the panel's steps would be seen at this brightness"),

  /** The panel's light at lower settings is too uncertain to undo it with a gain. */
  UNKNOWN_RESPONSE("the panel's response is not known well enough");

  private final String description;

  Reason(String description) {
    this.description = description;
  }

  /** {@return the reason as an English clause in lower case, such as "the video is HDR"} */
  public String description() {
    return description;
  }

  /** Returns whether the dimming must end as fast as the screen allows. */
  boolean isUrgent() {
    return this != SWITCHED_OFF && this != ON_MAINS && this != AUTOMATIC_BRIGHTNESS;
  }
}
