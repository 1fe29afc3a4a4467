package org.greenmetadata.cli;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/**
 * The help's list of commands, grouped by use and each with an example, and the messages for bad
 * usage, which suggest a fix for a mistyped command or option.
 */
final class Help {
  /**
   * A heading in the help, with an example for each command under it. An example starts with its
   * command's name.
   */
  private record Group(String heading, List<String> examples) {}

  private static final List<Group> GROUPS =
      List.of(
          new Group(
              "To watch a film on less power",
              List.of("play film.mp4 -- --fullscreen", "calibrate film.mp4 -o laptop.json")),
          new Group(
              "To prepare video",
              List.of(
                  "mux in.mp4 -o out.mp4 --keep-highlights 50",
                  "hls master.m3u8 --out-dir green",
                  "dash in.mpd -o green.mpd",
                  "analyze film.mkv -o film.mkv.json",
                  "extract out.mp4 -o out.json",
                  "strip out.mp4 -o plain.mp4",
                  "serve --media films --cache cache")),
          new Group(
              "To check the result",
              List.of(
                  "inspect out.mp4",
                  "verify out.mp4 --keep-highlights 50",
                  "report out.mp4 -o out.html")),
          new Group(
              "To build a player, or to study methods",
              List.of(
                  "simulate out.mp4 --battery 90..5",
                  "schedule in.mp4 --method ssim --device nexus-9 -o backlight.csv",
                  "compare in.mp4 -o methods.html")));

  private Help() {}

  static List<String> examples() {
    return GROUPS.stream().flatMap(group -> group.examples().stream()).toList();
  }

  static List<String> commands() {
    return examples().stream().map(Help::commandOf).toList();
  }

  static void addTo(CommandLine main) {
    for (String example : examples()) {
      CommandLine command = main.getSubcommands().get(commandOf(example));
      if (command != null) {
        command.getCommandSpec().usageMessage().footer("", "Example:", "  greenmeta " + example);
      }
    }
    main.getHelpSectionMap()
        .put(CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING, help -> "");
    main.getHelpSectionMap()
        .put(CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST, Help::groups);
  }

  /** Turns {@code help mux} into {@code mux --help}. */
  static String[] withHelpAsOption(String... args) {
    return args.length > 0 && args[0].equals("help")
        ? Stream.concat(Stream.of(args).skip(1), Stream.of("--help")).toArray(String[]::new)
        : args;
  }

  /**
   * Returns the message for bad usage. picocli quotes the arguments that it refuses, so addresses
   * and anything that may be part of a header are taken out: both can hold a token.
   */
  static String describe(ParameterException e, List<String> args) {
    String message =
        describe(e, args.stream().anyMatch(arg -> arg.matches("(?s)(--header|-H).*|[\\w-]+: .*")));
    for (String arg : args) {
      String value = arg.replaceFirst("^-[\\w-]+=", "");
      if (InputName.isAddress(value)) {
        message = message.replace(value, "ADDRESS");
      } else if (arg.startsWith("--header=")) {
        message = message.replace(arg, "--header");
      }
    }
    return message;
  }

  /** Returns picocli's message, with the command or option that may have been meant. */
  private static String describe(ParameterException e, boolean hasHeader) {
    String message =
        String.valueOf(e.getMessage())
            .replace("option option", "option")
            .replace("is not a double", "is not a number");
    if (!(e instanceof CommandLine.UnmatchedArgumentException unmatched)) {
      return message;
    }
    String typed = unmatched.getUnmatched().get(0);
    if (unmatched.isUnknownOption()) {
      String option = typed.split("=", 2)[0].replaceFirst("(?s)^-H.*", "-H");
      return "Unknown option: '"
          + option
          + "'"
          + suggestion(
              option,
              e.getCommandLine().getCommandSpec().optionsMap().keySet().stream()
                  .filter(name -> name.startsWith("--"))
                  .toList());
    }
    return e.getCommandLine().getParent() != null
        ? hasHeader
            ? "there are too many arguments; put each header in quotes, after --header"
            : message
        : "there is no command '" + typed + "'" + suggestion(typed, commands());
  }

  private static String suggestion(String typed, List<String> names) {
    String word = typed.toLowerCase(Locale.ROOT);
    String nearest = Collections.min(names, Comparator.comparingInt(name -> distance(word, name)));
    return distance(word, nearest) <= Math.max(1, nearest.replace("-", "").length() / 3)
        ? "; did you mean '" + nearest + "'?"
        : "";
  }

  private static String groups(CommandLine.Help help) {
    StringBuilder text = new StringBuilder();
    for (Group group : GROUPS) {
      Map<String, CommandLine.Help> commands = new LinkedHashMap<>();
      group.examples().stream()
          .map(Help::commandOf)
          .filter(help.subcommands()::containsKey)
          .forEach(name -> commands.put(name, help.subcommands().get(name)));
      text.append(System.lineSeparator())
          .append(group.heading())
          .append(':')
          .append(System.lineSeparator())
          .append(help.commandList(commands));
    }
    return text
        + System.lineSeparator()
        + "'greenmeta COMMAND --help' gives a command's options and an example."
        + System.lineSeparator();
  }

  private static String commandOf(String example) {
    return example.substring(0, example.indexOf(' '));
  }

  /**
   * Returns the edit distance: the letters to add, drop, change or swap. picocli's own guess misses
   * short names such as "mxu".
   */
  private static int distance(String a, String b) {
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        d[i][j] =
            i == 0 || j == 0
                ? i + j
                : Math.min(
                    1 + Math.min(d[i - 1][j], d[i][j - 1]),
                    d[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length()][b.length()];
  }
}
