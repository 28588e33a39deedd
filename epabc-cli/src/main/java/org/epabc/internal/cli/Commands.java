package org.epabc.internal.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.epabc.api.InputException;
import org.epabc.internal.cli.catalogue.DescribeCommand;
import org.epabc.internal.cli.catalogue.ListCommand;
import org.epabc.internal.cli.cluster.SparkClusterCommand;
import org.epabc.internal.cli.compare.CompareCommand;
import org.epabc.internal.cli.console.Console;
import org.epabc.internal.cli.console.ExitCode;
import org.epabc.internal.cli.console.Failures;
import org.epabc.internal.cli.example.InitCommand;
import org.epabc.internal.cli.example.SimulateCommand;
import org.epabc.internal.cli.fitting.CalibrateCommand;
import org.epabc.internal.cli.fitting.RunCommand;
import org.epabc.internal.cli.fitting.TrainCommand;
import org.epabc.internal.cli.installation.Installation;
import org.epabc.internal.text.Suggestions;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The table of subcommands, and the way from arguments to an exit code. */
@Command(
        name = "epabc",
        description = "Likelihood-free Bayesian inference by Expectation Propagation (EP-ABC).",
        synopsisSubcommandLabel = "COMMAND",
        footer = {"", "To start: epabc init normal demo && epabc run demo/run.yaml", "Each command has its own --help."
        })
final class Commands {
    @CommandLine.Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @CommandLine.Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Commands() {}

    private static Map<String, Supplier<Object>> subcommands(Console console) {
        Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
        commands.put("run", () -> new RunCommand(console));
        commands.put("train", () -> new TrainCommand(console));
        commands.put("compare", CompareCommand::new);
        commands.put("simulate", () -> new SimulateCommand(console));
        commands.put("calibrate", () -> new CalibrateCommand(console));
        commands.put("list", () -> new ListCommand(console));
        commands.put("describe", () -> new DescribeCommand(console));
        commands.put("init", () -> new InitCommand(console));
        commands.put("spark-cluster", () -> new SparkClusterCommand(console));
        commands.put("completion", () -> new CompletionCommand(console));
        return commands;
    }

    static int execute(Console console) {
        int code;
        try {
            code = parser(console, console.arguments().stream().findFirst().orElse(""))
                    .execute(console.arguments().toArray(String[]::new));
        } catch (RuntimeException | Error failure) {
            code = Failures.report(failure, console);
        }
        console.err().flush();
        if (console.out().checkError() && code == ExitCode.OK) {
            console.err().println("epabc: standard output was closed or is full, so it is incomplete.");
            return ExitCode.FAILED;
        }
        return code;
    }

    /** A parser for the named command, or for all if the name is none of them. Each command costs start-up time. */
    static CommandLine parser(Console console, String name) {
        Map<String, Supplier<Object>> commands = subcommands(console);
        if (commands.containsKey(name)) {
            commands.keySet().retainAll(Set.of(name));
        } else if (!name.isEmpty() && !name.startsWith("-")) {
            throw new InputException(Suggestions.unknown("command", name, commands.keySet()));
        }
        CommandLine parser = new CommandLine(new Commands());
        parser.getCommandSpec().version("epabc " + Installation.version());
        commands.forEach((word, command) -> parser.addSubcommand(word, command.get()));
        return parser.setOut(console.out())
                .setErr(console.err())
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setParameterExceptionHandler((mistake, arguments) -> refuse(mistake, console))
                .setExecutionExceptionHandler((failure, command, parsed) -> Failures.report(failure, console));
    }

    private static int refuse(ParameterException mistake, Console console) {
        CommandLine command = mistake.getCommandLine();
        if (console.arguments().isEmpty()) {
            command.usage(console.err());
            return ExitCode.BAD_INPUT;
        }
        String hint = mistake instanceof CommandLine.UnmatchedArgumentException unmatched && unmatched.isUnknownOption()
                ? unmatched.getSuggestions().stream()
                        .findFirst()
                        .map(option -> " Did you mean " + option + "?")
                        .orElse("")
                : "";
        console.err()
                .println("epabc: " + mistake.getMessage() + "." + hint + " See '"
                        + command.getCommandSpec().qualifiedName() + " --help'.");
        return ExitCode.BAD_INPUT;
    }
}
