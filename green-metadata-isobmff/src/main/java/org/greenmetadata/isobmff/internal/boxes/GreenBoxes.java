package org.greenmetadata.isobmff.internal.boxes;

/** The box types of the display fine control track. */
public final class GreenBoxes {
  public static final String SAMPLE_ENTRY = "dfce";
  public static final String CONFIGURATION = "dfcC";
  public static final String TARGETS_NOTE = "gmtg";

  private GreenBoxes() {}
}
