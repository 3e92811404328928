package orl.internal.tracks.rows;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells from a class's name whether it means people or vehicles. */
public final class ClassNames {
  private static final Pattern PERSON =
      Pattern.compile(
          "(pedestrian|ped|person|human|walker|runner|adult|kid|boy|girl|senior|(fe)?male|shopper|customer|visitor|passenger|piéton|pieton|peatón|peaton|pedone|pedestre|voetganger)s?"
              + "|people|(wo)?m[ae]n|child(ren)?|elderly|wheelchair|fu(ß|ss)g(ä|ae)nger|personne|persona|行人|歩行者|人|보행자");

  private static final Pattern VEHICLE =
      Pattern.compile(
          "(car|truck|lorry|bus|van|veh|vehicle|train|tram|trailer|taxi|forklift|(bi|tri|motor)cycle|(motor)?bike|(bi|motor)?cyclist|biker|rider|scooter)s?");

  /**
   * Words that make a name with a person in it mean something else: PersonOnVehicle,
   * pedestrian_sign.
   */
  private static final Pattern NOT_ON_FOOT =
      Pattern.compile("no|non|not|on|rider|riding|sign|light|signal|crossing|made");

  private ClassNames() {}

  /** Such as "Person", "pedestrian/bicycle", "human.pedestrian.adult" or "TYPE_PEDESTRIAN". */
  public static boolean isPerson(String name) {
    List<String> words = words(name);
    // A "passenger car" is what its last word says; a "pedestrian/bicycle" may be either.
    boolean vehicle =
        !words.isEmpty()
            && VEHICLE.matcher(words.get(words.size() - 1)).matches()
            && !words.get(0).startsWith("ped")
            && !name.contains("/");
    return !vehicle
        && words.stream().anyMatch(PERSON.asMatchPredicate())
        && words.stream().noneMatch(NOT_ON_FOOT.asMatchPredicate());
  }

  public static boolean isVehicle(String name) {
    return !isPerson(name) && words(name).stream().anyMatch(VEHICLE.asMatchPredicate());
  }

  /** In lower case; "00_tracksMeta" has the words 00, tracks and meta. */
  public static List<String> words(String name) {
    return Stream.of(name.split("[^\\p{L}0-9]+|(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{L})(?=[0-9])", -1))
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }
}
