package orl.internal.method;

import java.util.EnumSet;
import java.util.Set;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.SceneForecaster;
import orl.internal.method.live.SceneInputs;
import orl.internal.method.live.SceneScale;
import orl.internal.method.site.Part;
import orl.internal.method.site.Site;

/** The method to deploy: it learns each site as it watches. Its parts are in {@link Site}. */
public final class OrlPlus implements LiveMethod {
  public static final String NAME = "orl-plus";
  public static final OrlPlus WHOLE = new OrlPlus(NAME, EnumSet.allOf(Part.class));

  private final String name;
  private final Set<Part> parts;

  private OrlPlus(String name, Set<Part> parts) {
    this.name = name;
    this.parts = parts;
  }

  static OrlPlus without(String name, Part first, Part... more) {
    return new OrlPlus(name, EnumSet.complementOf(EnumSet.of(first, more)));
  }

  boolean lacksOnly(Set<Part> some) {
    return some.containsAll(EnumSet.complementOf(EnumSet.copyOf(parts)));
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Role role() {
    return name.equals(NAME) ? Role.CONTENDER : Role.ABLATION;
  }

  @Override
  public boolean givesRadius() {
    return true;
  }

  @Override
  public boolean givesFutures() {
    return true;
  }

  @Override
  public boolean learnsScene() {
    return true;
  }

  @Override
  public SceneForecaster start(LiveSettings settings, SceneInputs inputs, SceneScale scale) {
    return new Site(settings, inputs, scale, parts);
  }
}
