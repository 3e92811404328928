package orl.internal.support;

/** The largest sizes that the engines take. They are checked before anything is allocated. */
public final class Limits {
  public static final int DIMENSION = 8;
  public static final int MEMORY = 64;
  public static final int EXPERTS = 1024;
  public static final int HORIZON = 100_000;

  /** Steps times experts in one episode. */
  public static final int EXPERT_STEPS = 16_000_000;

  private Limits() {}

  /** Refuses a null, and an array that holds one at any depth. */
  public static <T> T given(T value, String name) {
    if (value == null) {
      throw new BadInputException(name + " must not be null");
    }
    if (value instanceof Object[] items) {
      for (int i = 0; i < items.length; i++) {
        if (items[i] == null || items[i] instanceof Object[]) {
          given(items[i], name + "[" + i + "]");
        }
      }
    }
    return value;
  }

  /** Refuses a count outside {@code 1..most}. */
  public static void checkCount(String name, long value, long most) {
    check(value >= 1 && value <= most, name, "between 1 and " + most, value);
  }

  /** Refuses {@code value} unless {@code holds}. Write the condition so that a NaN fails it. */
  public static void check(boolean holds, String name, String rule, Object value) {
    if (!holds) {
      throw new BadInputException(name + " must be " + rule + ", not " + value);
    }
  }
}
