package org.greenmetadata.isobmff.internal.boxes;

/**
 * The box types of the Green Metadata track: its sample entry, the configuration box with the
 * display limits, and this project's private box with the PSNR targets.
 */
public final class GreenBoxes {
  public static final String SAMPLE_ENTRY = "dfce";
  public static final String CONFIGURATION = "dfcC";
  public static final String TARGETS_NOTE = "gmtg";

  private GreenBoxes() {}
}
