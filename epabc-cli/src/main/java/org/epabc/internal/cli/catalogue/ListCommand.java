package org.epabc.internal.cli.catalogue;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.epabc.internal.cli.console.Console;
import org.epabc.internal.cli.console.ExitCode;
import org.epabc.internal.cli.input.PluginFlags;
import org.epabc.internal.cli.output.Columns;
import org.epabc.internal.plugins.Kind;
import org.epabc.internal.plugins.Registry;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "list", description = "List the models and other components that a run file can name.")
public final class ListCommand implements Callable<Integer> {
    private final Console console;

    @Mixin
    PluginFlags plugins;

    public ListCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        try (Registry registry = plugins.load(List.of())) {
            console.out()
                    .print(Kind.ALL.stream()
                            .map(kind -> kind + ":\n"
                                    + Columns.align(
                                            registry.list(kind).stream()
                                                    .map(ListCommand::row)
                                                    .toList(),
                                            "  ",
                                            2))
                            .collect(Collectors.joining("\n")));
        }
        return ExitCode.OK;
    }

    private static List<String> row(Registry.Entry<?> entry) {
        String origin = entry.origin().equals(Registry.BUILT_IN) ? "" : " (from " + entry.origin() + ")";
        return List.of(entry.provider().name(), entry.provider().help() + origin);
    }
}
