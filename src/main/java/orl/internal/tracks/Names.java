package orl.internal.tracks;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Scenes, tracks and experts go by name, so that the order of a file's rows never matters. */
public final class Names {
  /** Text order, except that a number at the end counts by its size: hyang_2 before hyang_10. */
  public static final Comparator<String> ORDER =
      Comparator.<String, String>comparing(name -> name.substring(0, stem(name)))
          .thenComparingInt(String::length)
          .thenComparing(Comparator.naturalOrder());

  private Names() {}

  private static int stem(String name) {
    int end = name.length();
    while (end > 0 && name.charAt(end - 1) >= '0' && name.charAt(end - 1) <= '9') {
      end--;
    }
    return end;
  }

  /** Warnings of scene names that differ only in case, width, blanks or periods. */
  public static List<String> lookalikes(Collection<String> scenes) {
    return scenes.stream()
        .sorted(ORDER)
        .collect(Collectors.groupingBy(Names::plain, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .filter(alike -> alike.size() > 1)
        .limit(5)
        .map(
            alike ->
                "warning: \"%s\" and \"%s\" are taken as different scenes; if they are one, spell them alike"
                    .formatted(alike.get(0), alike.get(1)))
        .toList();
  }

  private static String plain(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[.\u3002\\s\\p{Cc}\\p{Cf}]", "");
  }

  /** A file's name without its endings. */
  public static String ofFile(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?i)(?<=.)(\\.[a-z]+)?(\\.gz)?$", "");
  }

  /** Such as "track 7 of hyang_0", for messages. */
  public static String ofTrack(String scene, String track) {
    return "track " + track + (scene.isEmpty() ? "" : " of " + scene);
  }
}
