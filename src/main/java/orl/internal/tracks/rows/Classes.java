package orl.internal.tracks.rows;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import orl.internal.tracks.Names;

/**
 * The classes of some data; none if it has no labels.
 *
 * @param present every name and number that a row has
 * @param used the names, in lower case, of the rows that were kept
 * @param people whether rows were kept by default because their class means people
 */
public record Classes(Set<String> present, Set<String> used, boolean people) {
  public static final Classes NONE = new Classes(Set.of(), Set.of(), false);

  public Classes and(Classes other) {
    return new Classes(
        union(present, other.present), union(used, other.used), people || other.people);
  }

  private static Set<String> union(Set<String> some, Set<String> more) {
    Set<String> all = new TreeSet<>(Names.ORDER);
    all.addAll(some);
    all.addAll(more);
    return all;
  }

  /** Says so if one of {@code labels} is on no row. */
  public Optional<String> unmatched(List<String> labels) {
    return labels.stream()
        .filter(label -> !present.isEmpty() && !label.equalsIgnoreCase("all"))
        .filter(label -> present.stream().noneMatch(label::equalsIgnoreCase))
        .findFirst()
        .map(
            label ->
                "--labels names \"%s\", which no row has; the labels present are %s"
                    .formatted(label, String.join(", ", present.stream().limit(60).toList())));
  }

  /** Whether the rows in use should move as people do: unless {@code labels} asks for others. */
  public boolean shouldBePeople(List<String> labels) {
    return labels.isEmpty()
        || (!labels.contains("all")
            && used.stream().allMatch(name -> ClassNames.isPerson(name) || name.matches("[0-9]*")));
  }
}
