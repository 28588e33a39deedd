package org.epabc.internal.cli.catalogue;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.epabc.api.InputException;
import org.epabc.api.Option;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.epabc.internal.cli.console.Console;
import org.epabc.internal.cli.console.ExitCode;
import org.epabc.internal.cli.example.Example;
import org.epabc.internal.cli.input.InputFiles;
import org.epabc.internal.cli.input.PluginFlags;
import org.epabc.internal.cli.output.Columns;
import org.epabc.internal.cli.table.TableFormat;
import org.epabc.internal.plugins.Kind;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.plugins.StoredModel;
import org.epabc.internal.prior.Priors;
import org.epabc.internal.run.Choice;
import org.epabc.internal.text.Suggestions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "describe",
        description = "Show a component's options, and a model's parameters, columns and an example.")
public final class DescribeCommand implements Callable<Integer> {
    private static final int MAX_COLUMNS = 8;
    private static final List<String> ABOUT_PRIORS =
            List.of("prior", "priors", "group", "by", "formula", "constraints");

    private final Console console;

    @Parameters(
            index = "0",
            paramLabel = "NAME",
            description = "A name that 'epabc list' shows, 'prior', or a trained likelihood's file.")
    String name;

    @Mixin
    PluginFlags plugins;

    public DescribeCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        try (Registry registry = plugins.load(List.of())) {
            List<Registry.Entry<?>> all = new ArrayList<>();
            Kind.ALL.forEach(kind -> all.addAll(registry.list(kind)));
            List<String> descriptions = all.stream()
                    .filter(entry -> entry.provider().name().equals(name))
                    .map(entry -> describe(entry, registry))
                    .toList();
            if (descriptions.isEmpty() && ABOUT_PRIORS.contains(name)) {
                descriptions = List.of(priors());
            }
            if (descriptions.isEmpty() && new File(name).exists()) {
                descriptions = List.of(TrainedDescription.of(
                        StoredModel.read(Path.of(name), null, registry, new InputFiles(TableFormat.AUTO))));
            }
            if (descriptions.isEmpty()) {
                List<String> names = all.stream()
                        .map(entry -> entry.provider().name())
                        .distinct()
                        .toList();
                throw new InputException(Suggestions.unknown("name", name, names));
            }
            console.out().print(String.join("\n", descriptions));
        }
        return ExitCode.OK;
    }

    private String describe(Registry.Entry<?> entry, Registry registry) {
        List<Option> options = entry.provider().options();
        String head = name + " (" + entry.kind() + ", " + entry.origin() + ")\n  "
                + entry.provider().help() + "\n"
                + section("Options", options.stream().map(DescribeCommand::row).toList());
        if (!entry.kind().equals(Kind.MODEL)) {
            return head + "\nIn a run file:\n  " + entry.kind() + ": " + outline(options) + "\n";
        }
        if (options.stream()
                .anyMatch(option -> option.isRequired() && option.example().isEmpty())) {
            return head + "\nIts parameters and columns follow from its options. In a run file:\n  model: "
                    + outline(options)
                    + "\n\nFor a simulator of your own, start from 'epabc init python', 'init r' or 'init java'.\n";
        }
        return head + model(Example.of(Choice.of(name), registry, new InputFiles(TableFormat.AUTO), 1));
    }

    private String model(Example example) {
        List<List<String>> parameters = example.parameters().stream()
                .map(parameter -> List.of(parameter.name(), parameter.range().toString(), parameter.help()))
                .toList();
        List<List<String>> tables = new ArrayList<>();
        example.data().ifPresent(data -> tables.add(List.of("data", columns(data))));
        example.model().options().forEach((option, value) -> {
            if (value instanceof Table table) {
                tables.add(List.of(option, columns(table)));
            }
        });
        return section("Parameters", parameters)
                + section("Columns in the example", tables)
                + "\nExample, which 'epabc init " + name + "' writes"
                + (example.data().isPresent() ? " with its data" : "") + ":\n"
                + example.runFile(plugins.paths).indent(2)
                + "\nAny parameter may vary by group, or by the levels of a column: see 'epabc describe prior'.\n";
    }

    private static String priors() {
        return "prior (run-file key)\n  One entry for each of the model's parameters, in natural units.\n"
                + section("Laws", Priors.signatures().stream().map(List::of).toList())
                + """

                In a run file:
                  group: subject                    # the column that names each row's group
                  prior:
                    a: normal(0, 1)                 # one value for all rows
                    b: {by: dose, each: "normal(0, 1)"}            # one for each level of a column
                    c: {mean: "normal(0, 1)", sd: halfnormal(1)}   # one for each group
                    d:                              # a formula, in the notation of lme4
                      formula: 1 + dose + (1 + dose | subject)
                      intercept: normal(0, 2)
                      slopes: normal(0, 1)
                      sd: halfnormal(1)
                  constraints: [a < c.mean]         # linear inequalities

                The groups' values are Gaussian on the scale of the parameter's range: identity for the real line, log
                for a half-line, probit for an interval. 'epabc init MODEL --groups 10' writes an example.
                """;
    }

    private String outline(List<Option> options) {
        String required = options.stream()
                .filter(Option::isRequired)
                .map(option -> ", " + option.name() + ": ...")
                .collect(Collectors.joining());
        return options.isEmpty() ? name : "{name: " + name + required + "}";
    }

    private static List<String> row(Option option) {
        String values = switch (option.type()) {
            case NUMBER -> "number";
            case INTEGER -> "whole number";
            case FLAG -> "true | false";
            case TEXT -> option.choices().isEmpty() ? "text" : String.join(" | ", option.choices());
            case TEXTS -> "list";
            case TABLE -> "table file";
            case FILE -> "file";
            case MAP, NESTED_MAP -> "map";
        };
        String range = option.range().equals(Range.REAL) ? "" : " in " + option.range();
        String need = option.defaultValue()
                .map(value -> "default " + value)
                .orElse(option.isRequired() ? "required" : "optional");
        return List.of(option.name(), values + range, need, option.help());
    }

    private static String columns(Table table) {
        return table.columns().stream().limit(MAX_COLUMNS).collect(Collectors.joining(", "))
                + (table.columns().size() > MAX_COLUMNS ? ", ..." : "");
    }

    static String section(String title, List<List<String>> rows) {
        return rows.isEmpty() ? "" : "\n" + title + ":\n" + Columns.align(rows, "  ", Integer.MAX_VALUE);
    }
}
