package orl.internal.cli.command;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.zip.GZIPOutputStream;
import orl.internal.cli.option.SceneOptions;
import orl.internal.cli.option.TableOptions;
import orl.internal.io.AtomicFile;
import orl.internal.io.Hashes;
import orl.internal.io.Json;
import orl.internal.io.OwnFile;
import orl.internal.io.Spool;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.Video;
import orl.internal.tracks.input.Dataset;
import orl.internal.tracks.input.PlainTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "convert",
    description = "Write tracks of any format as a plain table, exactly as they were read.",
    footer = {
      "  orl convert mot.txt --fps 25 --out tracks.csv",
      "  orl convert walkers.att --columns track=NO,time=1,x=3,y=4 --unit m --out tracks.csv"
    })
public final class ConvertCommand extends Subcommand {
  @Parameters(paramLabel = "DATA", arity = "1..*", description = "Files or folders of tracks.")
  List<Path> data;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      required = true,
      description = "A new .csv or .csv.gz file.")
  Path out;

  @Mixin SceneOptions scenes;

  @Option(
      names = "--without",
      paramLabel = "NAME",
      description = "Leave this scene out. May be repeated.")
  List<String> without = new ArrayList<>();

  @Option(names = "--json", description = "Print the table's rate, unit and scenes as JSON.")
  boolean json;

  @Option(
      names = "--resample",
      description = "For uneven times, write evenly spaced samples in place of the rows.")
  boolean resample;

  @Mixin TableOptions table;

  @Override
  public void run() {
    ReadOptions options = table.read(scene -> scenes.keeps(scene) && !without.contains(scene));
    try (Spool spool = new Spool()) {
      Dataset read = Dataset.read(data, options, spool, Runtime.getRuntime().availableProcessors());
      scenes.check(read);
      read.describe().forEach(terminal()::note);
      PlainTable plain = new PlainTable(read, resample);
      if (plain.isRenumbered()) {
        terminal().note("the frame steps differ, so each frame is divided by its step");
      }
      write(plain);
      terminal()
          .note(
              "wrote %s of %s to %s; read it with %s"
                  .formatted(
                      Decimals.count(plain.rows(), "row"),
                      Decimals.count(read.videos().size(), "scene"),
                      out,
                      plain.flags()));
      if (json) {
        terminal().out().print(Json.text(describe(read, plain)));
      }
    }
  }

  /** A plain table has no mark of ours, so any file that is in the way may be the user's. */
  private void write(PlainTable plain) {
    AtomicFile.Content content =
        sink -> plain.write(out.toString().endsWith(".gz") ? new GZIPOutputStream(sink) : sink);
    if (!Files.exists(out, LinkOption.NOFOLLOW_LINKS)
        || OwnFile.head(out).equals(Optional.of(""))) {
      AtomicFile.write(out, content);
    } else if (!Files.isRegularFile(out) || !sha256(content).equals(Hashes.sha256(out))) {
      throw new BadInputException(
          out + " exists and holds something else; move it, or choose another --out");
    }
  }

  private static String sha256(AtomicFile.Content content) {
    MessageDigest digest = Hashes.sha256();
    try {
      content.writeTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Hashes.hex(digest);
  }

  private record Input(String path, String sha256, boolean labelled) {}

  private static JsonObject describe(Dataset read, PlainTable plain) {
    Conventions conventions = plain.conventions();
    JsonObject description = Json.document(1);
    description.addProperty("flags", plain.flags());
    description.addProperty("fps", conventions.fps());
    description.addProperty("frame_step", conventions.frameStep());
    description.addProperty("max_gap", conventions.maxGap());
    description.addProperty("unit", conventions.units().name());
    description.addProperty("scale", conventions.units().scale());
    description.addProperty("scale_known", conventions.scaleKnown());
    description.addProperty("label", read.label());
    description.addProperty("rows", plain.rows());
    description.add(
        "scenes", Json.GSON.toJsonTree(read.videos().stream().map(Video::name).toList()));
    description.add("left_out", Json.GSON.toJsonTree(List.copyOf(read.skipped())));
    description.add("dropped", Json.GSON.toJsonTree(read.dropped()));

    description.add(
        "inputs",
        Json.GSON.toJsonTree(
            read.files().stream()
                .map(
                    file ->
                        new Input(
                            file.path().toString(),
                            file.sha256(),
                            !file.classes().present().isEmpty()))
                .toList()));
    return description;
  }
}
