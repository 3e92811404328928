package orl.internal.experts;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import orl.internal.io.Hashes;
import orl.internal.io.Spool;
import orl.internal.text.Column;
import orl.internal.text.Layout;
import orl.internal.text.Lines;

/**
 * What an experts file holds: paths for whole episodes, or rolling forecasts. At most one is there.
 */
public record UserForecasts(Optional<ExpertFile> paths, Optional<RollingForecasts> rolling) {
  public static final UserForecasts NONE = new UserForecasts(Optional.empty(), Optional.empty());

  /** Positions are multiplied by {@code scale} and go to {@code spool}. */
  public static UserForecasts read(
      Path path, Optional<Charset> encoding, double scale, Spool spool) {
    if (path.toString().toLowerCase(Locale.ROOT).endsWith(".npz")) {
      return of(
          new ExpertFile(
              path, Hashes.sha256(path), NpzExperts.read(path, scale, spool), List.of()));
    }
    try (Lines lines = Lines.open(path, encoding)) {
      Optional<Layout> table =
          Layout.isJson(lines) ? Optional.empty() : Optional.of(Layout.detect(lines));
      return table.isPresent() && table.get().indexOf(Column.MADE_AT) >= 0
          ? new UserForecasts(
              Optional.empty(), Optional.of(RollingRows.ofTable(lines, table.get(), scale, spool)))
          : of(ExpertFile.read(lines, table, scale, spool));
    }
  }

  public static UserForecasts of(ExpertFile paths) {
    return new UserForecasts(Optional.of(paths), Optional.empty());
  }

  public boolean isEmpty() {
    return paths.isEmpty() && rolling.isEmpty();
  }
}
