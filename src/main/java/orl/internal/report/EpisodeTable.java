package orl.internal.report;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import orl.internal.io.Csv;
import orl.internal.method.Method;
import orl.internal.score.EpisodeScore;
import orl.internal.score.Results;
import orl.internal.score.RunDescription;
import orl.internal.support.Decimals;

/** tracks.csv: a row for each episode and method. */
public final class EpisodeTable {
  public static final String HEADER =
      "scene,track,episode,first_frame,scored_steps,method,ade,mse,unit,hindsight";

  private EpisodeTable() {}

  public static void write(OutputStream out, Results results) throws IOException {
    RunDescription setup = results.setup();
    CsvWriter csv = Csv.writer(out);
    csv.writeRecord(HEADER.split(",", -1));
    for (EpisodeScore score : results.scores()) {
      for (Method method : setup.methods()) {
        csv.writeRecord(
            Csv.guard(score.scene()),
            Csv.guard(score.track()),
            Integer.toString(score.episode()),
            Long.toString(score.frame()),
            Integer.toString(score.steps()),
            method.toString(),
            Decimals.six(setup.units().length(score.ade(method))),
            Decimals.six(setup.units().area(score.mse(method))),
            setup.units().name(),
            Boolean.toString(method.usesHindsight(setup.settings().orl().hindsight())));
      }
    }
    csv.flush();
  }
}
