package orl.internal.io;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;

/** The versions of orl and of what it runs on. */
public final class Versions {
  private static final Properties BUILT = new Properties();

  static {
    try {
      BUILT.load(new ByteArrayInputStream(Resources.bytes("versions.properties")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // A build outside git leaves the commit's placeholder.
    BUILT.values().removeIf(value -> value.toString().startsWith("$"));
  }

  private Versions() {}

  public static String orl() {
    return BUILT.getProperty("orl");
  }

  /** The commit that was built, where that is known. */
  public static Optional<String> commit() {
    return Optional.ofNullable(BUILT.getProperty("commit"));
  }

  public static Map<String, String> all() {
    Map<String, String> all = new TreeMap<>();
    BUILT.stringPropertyNames().forEach(name -> all.put(name, BUILT.getProperty(name)));
    all.put("java", Runtime.version().toString());
    return all;
  }
}
