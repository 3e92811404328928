package orl.internal.score;

import orl.internal.method.Method;
import orl.internal.method.paper.OrlSettings;

/** All that results know of a method. */
public record MethodInfo(String name, Method.Role role, boolean hindsight, boolean radius) {
  public static MethodInfo of(Method method, OrlSettings settings) {
    return new MethodInfo(
        method.name(), method.role(), method.usesHindsight(settings), method.givesRadius());
  }

  /** Its name, and a warning if it looks ahead. */
  public String label() {
    return name + (hindsight ? " (hindsight)" : "");
  }
}
