package orl.testing;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import orl.internal.support.Progress;

/** Progress that keeps its notes. */
public final class Silence implements Progress {
  public final List<String> notes = new CopyOnWriteArrayList<>();

  @Override
  public void note(String line) {
    notes.add(line);
  }

  @Override
  public void advance(String what, long done, long total) {}
}
