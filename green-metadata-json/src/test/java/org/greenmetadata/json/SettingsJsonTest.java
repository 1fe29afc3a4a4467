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
  void aLegacyCodePageIsToBeSavedAsUtf8(String charset, String text) {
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
