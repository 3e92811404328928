package orl.internal.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.support.BadInputException;

class BundleTest {
  @TempDir Path folder;

  @BeforeEach
  void copyTheShippedBundle() throws IOException {
    Bundles.copyTo(folder);
  }

  @Test
  void aCardGetsLargerCallsUnlessTheBundleIsFromBeforeThatField() throws IOException {
    Bundle shipped = Bundle.open(Bundles.SHIPPED);
    assertEquals(List.of(4, 128), List.of(shipped.batch(false), shipped.batch(true)));
    Bundles.editManifest(folder, ",\n    \"gpu_batch\": 128", "");
    assertEquals(4, Bundle.open(folder).batch(true));
  }

  @Test
  void theShippedBundleIsSmallAndSaysWhatItTakesAndGives() throws IOException {
    Bundle bundle = Bundle.open(folder);
    assertEquals(1, bundle.sampleRate());
    assertEquals(5, bundle.pastSamples());
    assertEquals(30, bundle.futureSamples());
    assertEquals(20, bundle.paths());
    long bytes = Files.size(bundle.scriptFile()) + Files.size(bundle.motionFile().orElseThrow());
    assertTrue(bytes < 20_000_000, bytes + " bytes");
  }

  @Test
  void theShippedBundleHasSeenTheValidationVideosAndNoTestVideo() throws IOException {
    Bundle bundle = Bundle.open(folder);
    JsonObject split =
        JsonParser.parseString(Files.readString(Path.of("models", "sdd-split.json")))
            .getAsJsonObject();
    assertEquals(17, split.getAsJsonArray("test").size());
    for (JsonElement video : split.getAsJsonArray("test")) {
      assertFalse(bundle.trainedOn().contains(video.getAsString()), video.toString());
    }
    for (JsonElement video : split.getAsJsonArray("validation")) {
      assertTrue(bundle.trainedOn().contains(video.getAsString()), video.toString());
    }
  }

  @Test
  void theHashFollowsTheContentAndNotThePlace() throws IOException {
    String shipped = Bundle.open(Bundles.SHIPPED).hash();
    assertEquals(shipped, Bundle.open(folder).hash());
    Bundles.editManifest(folder, "\"paths\": 20", "\"paths\": 21");
    assertNotEquals(shipped, Bundle.open(folder).hash());
  }

  @ParameterizedTest
  @ValueSource(strings = {"bundle.json", "model.pt", "motion.bin"})
  void aMissingFileIsNamed(String name) throws IOException {
    Files.delete(folder.resolve(name));
    assertRefused(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"model.pt", "motion.bin"})
  void oneChangedBitIsFound(String name) throws IOException {
    byte[] content = Files.readAllBytes(folder.resolve(name));
    content[content.length / 2] ^= 1;
    Files.write(folder.resolve(name), content);
    assertRefused(name + " is damaged");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[]", "{\"format_version\": 1, \"na", "{}"})
  void aBrokenManifestIsRefused(String text) throws IOException {
    Files.writeString(folder.resolve("bundle.json"), text);
    assertRefused("bundle.json is damaged");
  }

  @ParameterizedTest
  @CsvSource({
    "'\"format_version\": 1', '\"format_version\": 2', 'version 2, but this orl reads version 1'",
    "'\"paths\": 20', '\"paths\": 2.5', '\"paths\" must be a whole number'",
    "'\"sample_rate_hz\": 1', '\"sample_rate_hz\": -1', '\"sample_rate_hz\" must be a positive'",
    "'\"inputs\"', '\"other\"', '\"inputs\" must be an object'",
    "'\"pavement\"', '7', '\"classes\" must be a list of strings'"
  })
  void aWrongFieldIsNamed(String from, String to, String message) throws IOException {
    Bundles.editManifest(folder, from, to);
    assertRefused(message);
  }

  private void assertRefused(String cause) {
    String message = assertThrows(BadInputException.class, () -> Bundle.open(folder)).getMessage();
    assertTrue(message.contains(cause) && message.contains(folder.toString()), message);
  }
}
