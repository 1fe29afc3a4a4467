package org.greenmetadata.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.List;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.display.BrightnessResponse;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.player.Policy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsJsonTest {
  private static InputStream saved(String text, String charset) {
    return new ByteArrayInputStream(text.getBytes(Charset.forName(charset)));
  }

  @Test
  void aProfileTakesItsMissingFieldsFromTheDefault() throws IOException {
    DisplayProfile profile =
        SettingsJson.readProfile(
            saved(
                "{\"name\": \"B\u00fcro\", \"Steps\": 7, \"power\": {\"slope\": 10, \"base\": 2}}",
                "UTF-8"));
    assertThat(
            List.of(
                profile.name(), profile.steps(), profile.gamma(), profile.power().milliwatts(0.5)))
        .isEqualTo(List.of("B\u00fcro", 7, 2.2, 7.0));
  }

  @Test
  void aPolicyMayAskForLossless() throws IOException {
    Policy policy =
        SettingsJson.readPolicy(
            saved("{\"thresholds\": [50], \"psnrs\": [\"Lossless\", 30]}", "UTF-16"));
    assertThat(policy.psnrs()).containsExactly(255, 30);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "windows-1252|{\"name\": \"B\u00fcro\"}",
        "windows-1252|{\"name\": \"Caf\u00e9\"}",
        "windows-1252|{\"n\u00e4me\": 1}",
        "windows-1252|{\u201cname\u201d: 1}",
        "windows-1251|{\"name\": \"\u042d\u043a\u0440\u0430\u043d\"}",
        "Shift_JIS|{\"name\": \"\u753b\u9762\"}"
      })
  void aLegacyCodePageIsRefusedWithAdviceToSaveAsUtf8(String charset, String text) {
    assertThatThrownBy(() -> SettingsJson.readProfile(saved(text, charset)))
        .isInstanceOf(GreenMetadataException.class)
        .hasMessageContaining("save the file as UTF-8");
  }

  @Test
  void aValueOutOfRangeIsBadData() {
    assertThatThrownBy(() -> SettingsJson.readProfile(saved("{\"gamma\": 9}", "UTF-8")))
        .isInstanceOf(GreenMetadataException.class)
        .hasMessage("gamma must be 1 to 4, not 9");
  }

  @Test
  void onlyAProfileWithAResponseNeedsVersionTwo() throws IOException {
    String table = "{\"response\": {\"settings\": [0.1, 0.5, 1], \"light\": [24, 120, 400]}}";
    String written = SettingsJson.toText(SettingsJson.readProfile(saved(table, "UTF-8")));
    assertThat(SettingsJson.readProfile(saved(written, "UTF-8")).response())
        .contains(BrightnessResponse.of(new double[] {0.1, 0.5, 1}, new double[] {24, 120, 400}));
    assertThat(written).containsPattern("\"version\" ?: 2");
    assertThat(SettingsJson.toText(DisplayProfile.DEFAULT)).containsPattern("\"version\" ?: 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[10, 50, 100]|[1, 2, 3]|as a share of the maximum",
        "[0.1, 0.5, 1]|[1, 3, 2]|point 3 does not",
        "[0.1, 0.5, 1]|[1, 2]|3 settings, but 2 values",
        "[1]|[1]|the number of the response's settings"
      })
  void aWrongResponseIsBadData(String settings, String light, String cause) {
    String text = "{\"response\": {\"settings\": " + settings + ", \"light\": " + light + "}}";
    assertThatThrownBy(() -> SettingsJson.readProfile(saved(text, "UTF-8")))
        .isInstanceOf(GreenMetadataException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"default", "galaxy-tab-2-7", "nexus-9"})
  void aWrittenProfileReadsBack(String device) throws IOException {
    DisplayProfile profile = DisplayProfile.devices().get(device);
    DisplayProfile back = SettingsJson.readProfile(saved(SettingsJson.toText(profile), "UTF-8"));
    assertThat(back).usingRecursiveComparison().ignoringFields("values.power").isEqualTo(profile);
    assertThat(back.power().milliwatts(0.63))
        .isCloseTo(profile.power().milliwatts(0.63), within(1e-3));
  }
}
