package org.greenmetadata.internal.carriage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import org.greenmetadata.MetadataFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TargetsNoteTest {
  @Test
  void theDefaultTargetsNeedNoNote() {
    assertThat(TargetsNote.encode(MetadataFormat.DEFAULT_TARGETS, 5)).isEmpty();
    assertThat(TargetsNote.encode(List.of(), 3)).isEmpty();
    assertThat(TargetsNote.decode(null, 5)).containsExactly(40, 35, 30, 25, 20);
    assertThat(TargetsNote.decode(null, 3)).isEmpty();
  }

  @Test
  void aNoteIsAVersionAndAByteForEachTarget() {
    byte[] note = {1, (byte) 200, 30};
    assertThat(TargetsNote.encode(List.of(200, 30), 2).orElseThrow()).isEqualTo(note);
    assertThat(TargetsNote.decode(note, 2)).containsExactly(200, 30);
  }

  @Test
  void fiveLevelsWithoutTargetsNeedAnEmptyNote() {
    assertThat(TargetsNote.decode(TargetsNote.encode(List.of(), 5).orElseThrow(), 5)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "02281E", "0128", "011E28", "012800", "01FF1E"})
  void aDamagedOrUnknownNoteGivesNoTargets(String hex) {
    assertThat(TargetsNote.decode(HexFormat.of().parseHex(hex), 2)).isEmpty();
  }
}
