package org.epabc.internal.cli;

import java.util.concurrent.Callable;
import org.epabc.internal.cli.console.Console;
import org.epabc.internal.cli.console.ExitCode;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        description = "Print a completion script for bash and zsh.",
        footer = {"", "To use it: source <(epabc completion)"})
final class CompletionCommand implements Callable<Integer> {
    private final Console console;

    CompletionCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        console.out().print(AutoComplete.bash("epabc", Commands.parser(console, "")));
        return ExitCode.OK;
    }
}
