package orl.benchmarks;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import orl.Forecast;
import orl.Forecaster;

/**
 * The Java side of python_call.py. It reads frames, and prints for each the nanoseconds that the
 * library took, and the x at which the first track's first future ends.
 */
public final class LibraryFrames {
  private LibraryFrames() {}

  /** The arguments are the samples a second, the steps and the futures. */
  public static void main(String[] arguments) throws IOException {
    int steps = Integer.parseInt(arguments[1]);
    Forecaster forecaster =
        Forecaster.orlPlus()
            .pretrained(false)
            .unit("m")
            .samplesPerSecond(Double.parseDouble(arguments[0]))
            .horizon(steps)
            .futures(Integer.parseInt(arguments[2]))
            .wholePath(true)
            .past(0)
            .open();
    DataInputStream in = new DataInputStream(new BufferedInputStream(System.in));
    try {
      for (long frame = 0; ; frame++) {
        int tracks = (int) in.readDouble();
        int paths = (int) in.readDouble();
        Map<String, double[]> positions = new LinkedHashMap<>();
        Map<String, double[][][]> given = new LinkedHashMap<>();
        for (int track = 0; track < tracks; track++) {
          positions.put(Integer.toString(track), new double[] {in.readDouble(), in.readDouble()});
        }
        for (int track = 0; track < tracks && paths > 0; track++) {
          given.put(Integer.toString(track), readPaths(in, paths, steps));
        }
        long start = System.nanoTime();
        Map<String, Forecast> forecasts = forecaster.observe(frame, positions, given);
        long nanos = System.nanoTime() - start;
        List<Forecast> path = forecasts.get("0").futures().get(0).path();
        System.out.println(nanos + " " + path.get(steps - 1).x());
      }
    } catch (EOFException done) {
      System.out.flush();
    }
  }

  private static double[][][] readPaths(DataInputStream in, int count, int steps)
      throws IOException {
    double[][][] paths = new double[count][steps][];
    for (double[][] path : paths) {
      for (int step = 0; step < steps; step++) {
        path[step] = new double[] {in.readDouble(), in.readDouble()};
      }
    }
    return paths;
  }
}
