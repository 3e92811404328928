package orl.internal.report;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import orl.internal.io.Csv;
import orl.internal.score.EpisodeScore;
import orl.internal.score.MethodInfo;
import orl.internal.score.Results;
import orl.internal.score.RunDescription;
import orl.internal.support.Decimals;

/** tracks.csv: a row for each episode and method. */
public final class EpisodeTable {
  public static final String HEADER =
      "scene,track,episode,first_frame,scored_steps,method,ade,mse,unit,hindsight";

  private EpisodeTable() {}

  public static void write(OutputStream out, Results results) throws IOException {
    RunDescription run = results.run();
    CsvWriter csv = Csv.writer(out);
    csv.writeRecord(HEADER.split(",", -1));
    for (EpisodeScore score : results.tally().scores()) {
      for (MethodInfo method : run.methods()) {
        csv.writeRecord(
            Csv.guard(score.id().scene()),
            Csv.guard(score.id().track()),
            Integer.toString(score.id().episode()),
            Long.toString(score.id().frame()),
            Integer.toString(score.steps()),
            method.name(),
            Decimals.six(run.units().length(score.ade(method.name()))),
            Decimals.six(run.units().area(score.errors().get(method.name()).meanSquare())),
            run.units().name(),
            Boolean.toString(method.hindsight()));
      }
    }
    csv.flush();
  }
}
