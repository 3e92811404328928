package orl.internal.method;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orl.internal.method.site.Part;
import orl.internal.support.BadInputException;

/** Every method, in the order of a run's table. */
public final class MethodCatalog {
  private static final List<Method> ALL =
      List.of(
          OrlPlus.WHOLE,
          new Orl(),
          new Online(),
          new OfflineExperts(),
          new BestOffline(),
          new ConstantVelocity(),
          new Kalman(),
          new Given(),
          OrlPlus.without("plus-no-correction", Part.CORRECTION),
          OrlPlus.without("plus-fixed-weights", Part.WEIGHTS),
          OrlPlus.without("plus-no-online-learning", Part.CORRECTION, Part.WEIGHTS),
          OrlPlus.without("plus-no-paths", Part.PATHS),
          OrlPlus.without("plus-no-scene", Part.SCENE),
          OrlPlus.without("plus-no-habits", Part.SIMILAR_WALKS),
          OrlPlus.without("plus-no-ground", Part.FLOW_MAP),
          OrlPlus.without("plus-no-crowd", Part.NEIGHBOURS),
          OrlPlus.without("plus-no-pretrained", Part.PRETRAINED),
          OrlPlus.without("plus-no-past-errors", Part.PAST_ERRORS));

  /** What {@code paper} stands for in a list of methods. */
  private static final List<String> PAPER =
      List.of("orl", "online", "offline-experts", "best-offline");

  private MethodCatalog() {}

  /** The methods that can run on what there is, with the ablations of these parts. */
  public static List<Method> available(Set<Method.Needs> atHand, Set<Part> ablated) {
    return ALL.stream()
        .filter(method -> method.needs() == Method.Needs.NOTHING || atHand.contains(method.needs()))
        .filter(method -> !(method instanceof OrlPlus plus) || plus.lacksOnly(ablated))
        .toList();
  }

  /** The methods of these names, among which may be {@code paper}. */
  public static List<Method> named(List<String> names) {
    return names.stream()
        .map(String::strip)
        .flatMap(name -> name.equals("paper") ? PAPER.stream() : Stream.of(name))
        .map(name -> named(name, Method.class))
        .distinct()
        .toList();
  }

  /** The method of this name and kind. The refusal lists those that there are. */
  public static <M extends Method> M named(String name, Class<M> kind) {
    List<M> ofKind = ALL.stream().filter(kind::isInstance).map(kind::cast).toList();
    return ofKind.stream()
        .filter(method -> method.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "the method must be one of "
                        + ofKind.stream()
                            .filter(m -> m.role() != Method.Role.ABLATION)
                            .map(Method::name)
                            .collect(Collectors.joining(", "))
                        + ", not "
                        + name));
  }
}
