package orl.internal.tracks.rows;

import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import orl.internal.text.Lines;
import orl.internal.tracks.Names;
import orl.internal.tracks.ReadOptions;

/**
 * Picks rows by class and by confidence.
 *
 * <p>Without flags the choice depends on the data: people are kept if there are any, and a
 * confidence of zero means "ignore" unless every row has it. So rows are kept until one of a
 * preferred class or confidence appears. A file then discards the earlier rows; a stream has
 * already answered them.
 */
public final class Selection {
  private static final int MOST_CLASSES = 1000;

  /** How a format's classes are to be understood. */
  enum Scheme {
    /** SDD and MOT's ground truth, where only "Pedestrian" is wanted. */
    FIXED,
    /** A detector's, whose class 0 is a person, as in COCO; failing that 1 is, as in MOT. */
    DETECTOR,
    FREE
  }

  /** One class of the data. The higher its rank, the surer it is to be people. */
  private static final class RowClass {
    String name;
    int rank;
    boolean asked;
    long[] dropped;
    long kept;
  }

  private static final int PEOPLE = 2;

  private final ReadOptions options;
  private final Lines lines;
  private final SkippedRows skipped;
  private final Map<List<String>, RowClass> kinds = new LinkedHashMap<>();
  private final long[] lowConfidence;
  private Scheme scheme = Scheme.FREE;
  private Runnable discardKept;
  private String lastName = "";
  private String lastAlias = "";
  private RowClass kind;
  private int wantedRank;
  private boolean confidenceMatters;
  private boolean sawConfidence;
  private long kept;

  Selection(ReadOptions options, Lines lines, SkippedRows skipped) {
    this.options = options;
    this.lines = lines;
    this.skipped = skipped;
    lowConfidence = skipped.counter("of too little confidence");
  }

  void use(Scheme scheme) {
    this.scheme = scheme;
    wantedRank = scheme == Scheme.FIXED ? PEOPLE : 0;
  }

  /** {@code forgetAll} runs when every row so far turns out to be unwanted. */
  public void onDiscard(Runnable forgetAll) {
    discardKept = forgetAll;
  }

  /** Whether the row's class is wanted. Either of its two names may be empty. */
  boolean keepsClass(String name, String alias) {
    if (kind == null || !name.equals(lastName) || !alias.equals(lastAlias)) {
      lastName = name;
      lastAlias = alias;
      kind = kindOf(name, alias);
    }
    boolean byDefault = options.labels().isEmpty();
    if (byDefault && kind.rank > wantedRank) {
      wantedRank = kind.rank;
      confidenceMatters = false;
      discardKept(other -> other.dropped);
    }
    if (byDefault ? kind.rank == wantedRank : kind.asked) {
      return true;
    }
    if (kind.dropped[0]++ == 0 && byDefault && scheme != Scheme.FIXED) {
      notePeopleOnly();
    }
    return false;
  }

  private void notePeopleOnly() {
    lines.note("it has several classes, and only people are used; --labels picks others, or all");
  }

  private RowClass kindOf(String name, String alias) {
    RowClass known = kinds.get(List.of(name, alias));
    if (known != null) {
      return known;
    }
    RowClass added = new RowClass();
    added.name =
        Normalizer.normalize(name.isEmpty() ? alias : name, Normalizer.Form.NFKC)
            .replaceAll("\\p{Cc}|\\.$", "");
    added.rank = rank(added.name, alias);
    if (added.rank == PEOPLE && added.name.equals("0")) {
      added.name = "person";
    }
    added.asked =
        options.labels().stream()
            .anyMatch(l -> Stream.of("all", added.name, name, alias).anyMatch(l::equalsIgnoreCase));
    // A column that is not one of classes at all must not fill the memory.
    boolean room = kinds.size() < MOST_CLASSES || added.asked || added.rank > 0;
    added.dropped =
        skipped.counter(
            !room
                ? "of other labels"
                : added.name.isEmpty() ? "without a label" : "labelled " + added.name);
    if (room && kinds.size() < 2 * MOST_CLASSES) {
      kinds.put(List.of(name, alias), added);
    }
    return added;
  }

  private int rank(String name, String alias) {
    if (scheme == Scheme.FIXED) {
      return name.equalsIgnoreCase("Pedestrian") ? PEOPLE : 0;
    }
    if (ClassNames.isPerson(name) || ClassNames.isPerson(alias)) {
      return PEOPLE;
    }
    if (scheme == Scheme.DETECTOR && (name.equals("0") || name.equals("1"))) {
      return name.equals("0") ? PEOPLE : 1;
    }
    // A stream cannot discard rows later, so it never keeps a vehicle by default.
    return lines.isLive() && ClassNames.isVehicle(name) ? -1 : 0;
  }

  /** The last test of a row, which counts it if it passes. NaN and -1 stand for no confidence. */
  boolean keepsConfidence(double confidence) {
    boolean stated = !Double.isNaN(confidence) && confidence != -1;
    sawConfidence |= stated;
    boolean low;
    if (options.minConfidence().isPresent()) {
      low = stated && confidence < options.minConfidence().get();
    } else {
      low = stated && confidence <= 0;
      if (!low && !confidenceMatters) {
        confidenceMatters = true;
        discardKept(other -> lowConfidence);
      }
      low &= confidenceMatters;
    }
    if (low) {
      lowConfidence[0]++;
      return false;
    }
    kept++;
    if (kind != null) {
      kind.kept++;
    }
    return true;
  }

  private void discardKept(Function<RowClass, long[]> counter) {
    if (discardKept == null || kept == 0) {
      return;
    }
    for (RowClass other : kinds.values()) {
      if (other.kept > 0 && counter.apply(other) == other.dropped) {
        notePeopleOnly();
      }
      counter.apply(other)[0] += other.kept;
      kept -= other.kept;
      other.kept = 0;
    }
    lowConfidence[0] += kept;
    kept = 0;
    discardKept.run();
  }

  /** Says which flags had nothing to work on. Call it after the last row. */
  public Classes finish() {
    if (!options.labels().isEmpty() && kinds.isEmpty()) {
      lines.note("it has no labels, so --labels does not apply");
    }
    if (options.minConfidence().isPresent() && !sawConfidence) {
      lines.note("it has no confidences, so --min-confidence does not apply");
    }
    Classes classes = classes();
    if (options.labels().isEmpty()
        && wantedRank == 0
        && classes.used().stream().anyMatch(ClassNames::isVehicle)) {
      lines.warn(
          "no class means people, so rows of every label are used, vehicles too; --labels picks"
              + " some");
    } else if (options.labels().isEmpty() && wantedRank == 0 && classes.used().size() > 1) {
      lines.note("rows of every label are used; --labels picks some");
    }
    return classes;
  }

  public Classes classes() {
    Set<String> present = new TreeSet<>(Names.ORDER);
    Set<String> used = new TreeSet<>(Names.ORDER);
    kinds.forEach(
        (names, each) -> {
          present.addAll(names);
          present.add(each.name);
          if (each.kept > 0) {
            used.add(each.name.toLowerCase(Locale.ROOT));
          }
        });
    present.remove("");
    return new Classes(present, used, wantedRank > 0 && kept > 0);
  }
}
