package org.greenmetadata.isobmff.internal.boxes;

/**
 * The flags of a track fragment's tfhd and trun boxes (ISO/IEC 14496-12). Most say that an optional
 * field is present.
 */
public final class FragmentFlags {
  public static final int TFHD_BASE_DATA_OFFSET = 0x1;
  public static final int TFHD_SAMPLE_DESCRIPTION_INDEX = 0x2;
  public static final int TFHD_DEFAULT_SAMPLE_DURATION = 0x8;
  public static final int TFHD_DEFAULT_SAMPLE_SIZE = 0x10;
  public static final int TFHD_DEFAULT_BASE_IS_MOOF = 0x20000;

  public static final int TRUN_DATA_OFFSET = 0x1;
  public static final int TRUN_FIRST_SAMPLE_FLAGS = 0x4;
  public static final int TRUN_SAMPLE_DURATION = 0x100;
  public static final int TRUN_SAMPLE_SIZE = 0x200;
  public static final int TRUN_SAMPLE_FLAGS = 0x400;
  public static final int TRUN_SAMPLE_COMPOSITION_OFFSET = 0x800;

  /** The flags of the four-byte fields that a trun box may have for each sample. */
  public static final int TRUN_ROW =
      TRUN_SAMPLE_DURATION | TRUN_SAMPLE_SIZE | TRUN_SAMPLE_FLAGS | TRUN_SAMPLE_COMPOSITION_OFFSET;

  private FragmentFlags() {}
}
