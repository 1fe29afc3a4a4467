package org.greenmetadata.cli;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.greenmetadata.mpv.MpvDimmer;
import org.greenmetadata.mpv.MpvScript;
import org.greenmetadata.toolkit.FileException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code greenmeta play}: plays films in mpv and dims the laptop's panel. It also installs the
 * script that makes plain mpv dim, and is the program that this script starts.
 */
@Command(
    name = "play",
    description = "Play films in mpv, and dim this laptop's panel.",
    customSynopsis = "greenmeta play [OPTIONS] FILE... [-- MPV OPTIONS]")
final class PlayCommand extends BaseCommand {
  @Parameters(
      paramLabel = "FILE",
      description = "Films, as files or addresses; what follows -- goes to mpv.")
  private List<String> filesAndMpvOptions = new ArrayList<>();

  @Option(
      names = "--install",
      description = "Install a script, so that plain mpv dims with these options.")
  private boolean install;

  @Option(names = "--uninstall", description = "Remove that script.")
  private boolean uninstall;

  @Option(
      names = "--attach",
      paramLabel = "SOCKET",
      description = "Follow an mpv that listens here. The script uses it.")
  private @Nullable Path socket;

  @Option(
      names = "--service",
      paramLabel = "ADDRESS",
      description = "Ask this backlight service about films that have no metadata.")
  private @Nullable String service;

  @Mixin private PanelOptions panel = new PanelOptions();
  @Mixin private DisplayOptions display = new DisplayOptions();
  @Mixin private PolicyOptions policy = new PolicyOptions();

  @Override
  int run(Console console) throws IOException {
    List<String> mpvOptions = argumentsAfterDashes();
    List<String> files =
        filesAndMpvOptions.subList(0, filesAndMpvOptions.size() - mpvOptions.size());
    if (Stream.of(install, uninstall, socket != null, !files.isEmpty())
            .filter(given -> given)
            .count()
        != 1) {
      throw new BadUsage("give films to play, or one of --install, --uninstall and --attach");
    }
    MpvDimmer dimmer =
        MpvDimmer.DEFAULT
            .withPanel(panel.sysfs, panel.backlight)
            .withDisplay(display.profileOfThisLaptop(console))
            .withPolicy(policy.policy())
            .withMessages(console::error);
    if (service != null) {
      dimmer = withService(dimmer, service);
    }
    if (install || uninstall) {
      installOrUninstallScript(console);
      return 0;
    }
    try {
      if (socket != null) {
        dimmer.attach(socket);
        return 0;
      }
      return dimmer.play(files, mpvOptions) == 0 ? 0 : 1;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return 1;
    }
  }

  private static MpvDimmer withService(MpvDimmer dimmer, String address) {
    try {
      return dimmer.withService(URI.create(address));
    } catch (IllegalArgumentException e) {
      // The exception's own message would quote the address, which may hold a token.
      throw new BadUsage("--service needs an address that starts with http:// or https://");
    }
  }

  private void installOrUninstallScript(Console console) throws IOException {
    Path script = MpvScript.location();
    if (install) {
      MpvScript.checkMpv().ifPresent(warning -> console.error("warning: " + warning));
    }
    try {
      if (install) {
        MpvScript.install(script, attachCommand());
        console.print(
            "wrote %s; mpv now dims in full screen on battery, and Ctrl+g switches it", script);
      } else {
        console.print(MpvScript.uninstall(script) ? "removed %s" : "%s was not installed", script);
      }
    } catch (IOException e) {
      throw FileException.of(script, e);
    }
  }

  /**
   * Returns the command line that the installed script runs: this program with the given options
   * and {@code --attach}. Paths are made absolute, because mpv may be started in any folder.
   */
  private List<String> attachCommand() {
    String launcher = System.getProperty("greenmeta.launcher");
    List<String> command =
        new ArrayList<>(
            launcher != null
                ? List.of(launcher)
                : List.of(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-cp",
                    System.getProperty("java.class.path"),
                    Main.class.getName()));
    command.add("play");
    for (CommandLine.Model.OptionSpec option : givenOptions()) {
      Object value = option.getValue();
      if (!option.longestName().equals("--install")) {
        command.add(
            option.longestName()
                + "="
                + (value instanceof Path path ? path.toAbsolutePath() : value));
      }
    }
    command.add("--attach");
    return command;
  }
}
