package orl.internal.method.site;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * A list of named features. Each is one vector, computed from an {@code I}, and gets one
 * coefficient. A state stores coefficients by these names, so a name must keep its meaning.
 */
final class Features<I> {
  private final List<String> names = new ArrayList<>();
  private final List<BiConsumer<I, Vectors>> formulas = new ArrayList<>();

  /** {@code formula} adds exactly one vector. */
  Features<I> add(String name, BiConsumer<I, Vectors> formula) {
    names.add(name);
    formulas.add(formula);
    return this;
  }

  List<String> names() {
    return names;
  }

  Vectors of(I inputs) {
    Vectors values = new Vectors(names.size());
    for (int i = 0; i < formulas.size(); i++) {
      formulas.get(i).accept(inputs, values);
    }
    return values;
  }
}
