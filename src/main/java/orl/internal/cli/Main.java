package orl.internal.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import orl.internal.cli.command.BenchCommand;
import orl.internal.cli.command.CompletionCommand;
import orl.internal.cli.command.ConvertCommand;
import orl.internal.cli.command.DoctorCommand;
import orl.internal.cli.command.DownloadCommand;
import orl.internal.cli.command.EvaluateCommand;
import orl.internal.cli.command.ForecastCommand;
import orl.internal.cli.command.GpuReportCommand;
import orl.internal.cli.command.InstallCudaCommand;
import orl.internal.cli.command.MergeCommand;
import orl.internal.cli.command.PlotCommand;
import orl.internal.cli.command.ReproduceCommand;
import orl.internal.cli.command.RunCommand;
import orl.internal.cli.command.StateCommand;
import orl.internal.cli.command.StreamCommand;
import orl.internal.cli.command.SweepCommand;
import orl.internal.cli.command.Terminal;
import orl.internal.cli.option.TimeSpan;
import orl.internal.io.Failures;
import orl.internal.io.Versions;
import orl.internal.run.Shard;
import orl.internal.support.BadInputException;
import orl.internal.support.UnavailableException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;

/** The command line. Exit codes: 2 for bad usage or input, 1 for any other failure. */
@Command(
    name = "orl",
    description =
        "Online Residual Learning: forecasts pedestrians by correcting and blending offline"
            + " experts.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    usageHelpWidth = 100,
    sortOptions = false,
    abbreviateSynopsis = true,
    footerHeading = "%nExamples:%n",
    footer = {
      "  orl run                        a simulated campus",
      "  orl reproduce                  the whole Stanford Drone Dataset",
      "  orl run --help                 any command's flags and examples"
    })
public final class Main implements Supplier<Terminal> {
  private static final Map<String, Class<?>> COMMANDS = new LinkedHashMap<>();

  static {
    COMMANDS.put("run", RunCommand.class);
    COMMANDS.put("reproduce", ReproduceCommand.class);
    COMMANDS.put("download", DownloadCommand.class);
    COMMANDS.put("merge", MergeCommand.class);
    COMMANDS.put("sweep", SweepCommand.class);
    COMMANDS.put("plot", PlotCommand.class);
    COMMANDS.put("forecast", ForecastCommand.class);
    COMMANDS.put("convert", ConvertCommand.class);
    COMMANDS.put("evaluate", EvaluateCommand.class);
    COMMANDS.put("stream", StreamCommand.class);
    COMMANDS.put("state", StateCommand.class);
    COMMANDS.put("bench", BenchCommand.class);
    COMMANDS.put("doctor", DoctorCommand.class);
    COMMANDS.put("gpu-report", GpuReportCommand.class);
    COMMANDS.put("install-cuda", InstallCudaCommand.class);
    COMMANDS.put("completion", CompletionCommand.class);
  }

  private final Terminal terminal;

  private Main(Terminal terminal) {
    this.terminal = terminal;
  }

  /** The commands get their streams from here. */
  @Override
  public Terminal get() {
    return terminal;
  }

  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    VectorModule.load();
    // System.out would hide a full disk or a closed pipe.
    System.exit(run(System.in, new FileOutputStream(FileDescriptor.out), System.err, arguments));
  }

  /** Runs one command, and returns its exit code. */
  public static int run(InputStream in, OutputStream out, OutputStream err, String... arguments) {
    Terminal terminal = new Terminal(in, out, err, Boolean.getBoolean("orl.terminal"));
    int code;
    try {
      code = parser(terminal, arguments).execute(arguments);
    } catch (OutOfMemoryError | LinkageError e) {
      code = fail(terminal, e);
    }
    if (terminal.lostResults() && code == 0) {
      terminal.note("orl: cannot write to standard output");
      return 1;
    }
    return code;
  }

  /** Picocli takes a while over each command, so it gets only the one that is asked for. */
  private static CommandLine parser(Terminal terminal, String[] arguments) {
    CommandLine parser = new CommandLine(new Main(terminal));
    boolean one =
        arguments.length > 0
            && COMMANDS.containsKey(arguments[0])
            && !arguments[0].equals("completion");
    COMMANDS.forEach(
        (name, type) -> {
          if (!one || name.equals(arguments[0])) {
            parser.addSubcommand(name, type);
          }
        });
    Map<String, CommandLine.IHelpSectionRenderer> sections =
        new HashMap<>(parser.getHelpSectionMap());
    sections.put(
        CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST,
        new HelpSections(List.of(arguments).contains("-h")));
    return parser
        .setHelpSectionMap(sections)
        .registerConverter(TimeSpan.class, checked(TimeSpan::parse))
        .registerConverter(Shard.class, checked(Shard::parse))
        .registerConverter(Double.class, checked(TimeSpan::number))
        .registerConverter(double.class, checked(TimeSpan::number))
        .registerConverter(Charset.class, checked(Main::charset))
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOverwrittenOptionsAllowed(true)
        .setExpandAtFiles(false)
        .setOut(terminal.out())
        .setErr(terminal.err())
        .setParameterExceptionHandler(
            (e, given) -> {
              terminal.note("orl: " + e.getMessage());
              CommandLine.UnmatchedArgumentException.printSuggestions(e, terminal.err());
              terminal.note(
                  "See " + e.getCommandLine().getCommandSpec().qualifiedName() + " --help.");
              return 2;
            })
        .setExecutionExceptionHandler((e, command, parsed) -> fail(terminal, e));
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "'" + name + "' is not an encoding that Java knows, as UTF-8 and windows-1252 are", e);
    }
  }

  private static <T> CommandLine.ITypeConverter<T> checked(Function<String, T> parse) {
    return text -> {
      try {
        return parse.apply(text);
      } catch (BadInputException e) {
        throw new TypeConversionException(e.getMessage());
      }
    };
  }

  private static int fail(Terminal terminal, Throwable failure) {
    if (failure instanceof BadInputException || failure instanceof UnavailableException) {
      terminal.note("orl: " + failure.getMessage());
    } else if (failure instanceof OutOfMemoryError) {
      terminal.note("orl: out of memory; give Java more, as with JAVA_OPTS=-Xmx8g");
    } else if (failure instanceof UncheckedIOException) {
      terminal.note("orl: " + Failures.reason(failure));
    } else {
      terminal.note(
          "orl: internal error: "
              + failure
              + "\n"
              + "Please report it, with the output of orl doctor and of the same command with"
              + " ORL_DEBUG=1.");
    }
    if (System.getenv("ORL_DEBUG") != null) {
      failure.printStackTrace(terminal.err());
    }
    return failure instanceof BadInputException ? 2 : 1;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "orl "
            + Versions.orl()
            + Versions.commit().map(commit -> " (commit " + commit + ")").orElse("")
      };
    }
  }
}
