package org.greenmetadata.cli;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.greenmetadata.Timeline;
import org.greenmetadata.toolkit.FileException;
import org.greenmetadata.toolkit.GreenMetadata;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point: picks the command, and turns failures into one line and an exit code. */
@Command(
    name = "greenmeta",
    description = "Adds, checks and plays MPEG Green Metadata, which saves display power.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    sortOptions = false,
    synopsisSubcommandLabel = "COMMAND")
public final class Main {
  private static final List<String> COMMANDS = Help.commands();

  private Main() {}

  /**
   * Runs one command and exits: 0, 1 for bad input or a failed check, or 2 for bad usage.
   *
   * @param args the command's name, options and inputs
   */
  public static void main(String[] args) {
    // JavaCPP would otherwise tie FFmpeg's memory to a multiple of the heap, and poll it.
    System.setProperty("org.bytedeco.javacpp.maxPhysicalBytes", "0");
    System.setProperty("java.awt.headless", "true");
    Logging.off();
    Runtime.getRuntime().addShutdownHook(new Thread(GreenMetadata::deleteUnfinishedOutputs));
    System.exit(run(writer(FileDescriptor.out), writer(FileDescriptor.err), args));
  }

  static int run(PrintWriter out, PrintWriter err, String... typed) {
    String[] args = Help.withHelpAsOption(typed);
    Console console = new Console(out, err);
    // Building every command's model would double the start-up time.
    CommandLine line =
        commandLine(args.length > 0 && COMMANDS.contains(args[0]) ? List.of(args[0]) : COMMANDS);
    line.setOut(out).setErr(err);
    line.setParameterExceptionHandler(
        (e, arguments) -> {
          console.error(
              Help.describe(e, List.of(args))
                  + " (see '"
                  + e.getCommandLine().getCommandSpec().qualifiedName()
                  + " --help')");
          return 2;
        });
    line.setExecutionExceptionHandler(
        (e, command, parsed) -> {
          console.error(
              e instanceof FileException failure
                  ? Console.describe(failure)
                  : e instanceof IOException
                      ? String.valueOf(e.getMessage())
                      : "internal error: " + e);
          return 1;
        });
    int exit = 1;
    try {
      exit = args.length == 0 ? usage(line, err) : line.execute(args);
    } catch (OutOfMemoryError e) {
      console.error("out of memory: give Java more, for example with JAVA_OPTS=-Xmx2g");
    } catch (LinkageError e) {
      console.error(
          e instanceof UnsatisfiedLinkError
              ? String.valueOf(e.getMessage())
              : "the installation is damaged: " + e);
    }
    if (out.checkError() && exit == 0) {
      console.error("standard output: cannot be written");
      exit = 1;
    }
    err.flush();
    return exit;
  }

  static CommandLine commandLine() {
    return commandLine(COMMANDS);
  }

  private static CommandLine commandLine(List<String> names) {
    CommandLine line = new CommandLine(new Main());
    names.forEach(name -> line.addSubcommand(name, command(name)));
    Help.addTo(line);
    // picocli would read arguments from a file that is named with @, but a video's name may
    // start with @ too.
    return line.setExpandAtFiles(false)
        .registerConverter(Path.class, InputName::parsePath)
        .registerConverter(InputName.class, InputName::parse)
        .setCaseInsensitiveEnumValuesAllowed(true);
  }

  private static Object command(String name) {
    return switch (name) {
      case "mux" -> new MuxCommand();
      case "analyze" -> new AnalyzeCommand();
      case "extract" -> new ExtractCommand();
      case "strip" -> new StripCommand();
      case "inspect" -> new InspectCommand();
      case "verify" -> new VerifyCommand();
      case "simulate" -> new SimulateCommand();
      case "report" -> new ReportCommand();
      case "dash" -> new DashCommand();
      case "hls" -> new HlsCommand();
      case "play" -> new PlayCommand();
      case "calibrate" -> new CalibrateCommand();
      case "schedule" -> new ScheduleCommand();
      case "compare" -> new CompareCommand();
      case "serve" -> new ServeCommand();
      default -> throw new IllegalArgumentException(name);
    };
  }

  private static int usage(CommandLine line, PrintWriter err) {
    line.usage(err);
    return 2;
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(
        new BufferedWriter(new OutputStreamWriter(new PipeStream(stream), StandardCharsets.UTF_8)));
  }

  /** An output that ignores a broken pipe, since a reader such as {@code head} may leave early. */
  private static final class PipeStream extends FileOutputStream {
    PipeStream(FileDescriptor stream) {
      super(stream);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      try {
        super.write(bytes, offset, length);
      } catch (IOException e) {
        if (!Pipes.isBroken(e)) {
          throw e;
        }
      }
    }
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"greenmeta " + Timeline.class.getPackage().getImplementationVersion()};
    }
  }
}
