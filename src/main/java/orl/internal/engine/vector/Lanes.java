package orl.internal.engine.vector;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector shape, and the layout of scratch arrays: blocks of fields, each field one vector wide.
 *
 * <p>No method in this package takes or returns a vector. C2 keeps vectors in registers only while
 * every call that touches them is inlined, and it stops inlining in large methods; one call left
 * over boxes a vector on every pass. So the work is cut into short stages that meet in arrays.
 * Zeros are broadcast, because on Java 17 DoubleVector.zero sometimes stays a call that allocates.
 */
final class Lanes {
  static final VectorSpecies<Double> SPECIES = species(Integer.getInteger("orl.lanes", 0));
  static final int WIDTH = SPECIES.length();

  /**
   * Where scratch data starts. An array's header takes two doubles, so with the launcher's
   * -XX:ObjectAlignmentInBytes=64 no vector straddles two cache lines.
   */
  static final int START = 6;

  private Lanes() {}

  /** Tests set the property, to check 4 and 8 lanes on any machine. A foreign width is slow. */
  private static VectorSpecies<Double> species(int lanes) {
    return switch (lanes) {
      case 2 -> DoubleVector.SPECIES_128;
      case 4 -> DoubleVector.SPECIES_256;
      case 8 -> DoubleVector.SPECIES_512;
      default -> DoubleVector.SPECIES_PREFERRED;
    };
  }

  /**
   * Returns {@code index}, which is below 2^28. Only when C2 knows that, does it fold the constants
   * added to an index into the address; otherwise each access takes three more instructions.
   */
  static int base(int index) {
    return index & 0x0fffffff;
  }

  /** Where entry (i, j) of a symmetric matrix lies in its packed lower triangle. */
  static int packed(int i, int j) {
    return WIDTH * (i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i);
  }

  /** The smallest whole number of vectors' lanes that holds {@code count}. */
  static int roundUp(int count) {
    return (count + WIDTH - 1) / WIDTH * WIDTH;
  }
}
