package org.epabc.internal.cli.example;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Table;
import org.epabc.internal.cli.console.Console;
import org.epabc.internal.cli.console.ExitCode;
import org.epabc.internal.cli.input.InputFiles;
import org.epabc.internal.cli.input.OverrideFlags;
import org.epabc.internal.cli.input.PluginFlags;
import org.epabc.internal.cli.runfile.RunFile;
import org.epabc.internal.cli.table.Tables;
import org.epabc.internal.plugins.Kind;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.plugins.Wiring;
import org.epabc.internal.run.Choice;
import org.epabc.internal.text.Numbers;
import org.epabc.internal.text.Suggestions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "simulate",
        description = "Draw a data set from a model at given parameter values.",
        sortOptions = false,
        footer = {"", "Example: epabc simulate normal mean=0 sd=1 --size 200 --out data.csv"})
public final class SimulateCommand implements Callable<Integer> {
    private static final int MAX_SIZE = 1_000_000;

    private final Console console;

    @Parameters(index = "0", paramLabel = "MODEL", description = "A model's name, or a run file that names one.")
    String model;

    @Parameters(index = "1..*", paramLabel = "NAME=VALUE", description = "The value of each parameter.")
    List<String> values = new ArrayList<>();

    @CommandLine.Option(
            names = "--size",
            paramLabel = "N",
            description = "How much to draw: rows, for most models (default: " + DataSets.DEFAULT_SIZE + ").")
    @Nullable
    String size;

    @CommandLine.Option(
            names = "--like",
            paramLabel = "TABLE",
            description = "Keep this table's size, names, covariates, starting values and gaps.")
    @Nullable
    Path like;

    @CommandLine.Option(
            names = "--out",
            paramLabel = "FILE",
            description = "Where to write (default: standard output).")
    @Nullable
    Path out;

    @CommandLine.Option(names = "--force", description = "Replace the file if it exists.")
    boolean force;

    @Mixin
    OverrideFlags overrides;

    @Mixin
    PluginFlags plugins;

    public SimulateCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        int rows = rows();
        if (out != null && (Files.isDirectory(out) || (Files.isRegularFile(out) && !force))) {
            throw new InputException(out + " exists already. Choose another --out, or replace a file with --force.");
        }
        boolean isFile = model.matches("(?i).*(\\.ya?ml|\\.json|[/\\\\].*)");
        RunFile file = overrides.applyTo(isFile ? RunFile.read(Path.of(model)) : RunFile.naming(Kind.MODEL, model));
        long seed = file.settings().seed();
        InputFiles inputs = new InputFiles(file.tableFormat());
        try (Registry registry = plugins.load(file.plugins())) {
            Choice choice = file.choice(Kind.MODEL, registry);
            try (Model opened = file.locating(() -> Wiring.model(choice, registry, inputs))) {
                double[] theta = theta(opened.parameters());
                Table template = like == null ? null : inputs.table(like.toString());
                inputs.warnings().forEach(console::warn);
                write(DataSets.draw(opened, theta, template == null ? rows : template.rows(), template, seed)
                        .orElseThrow(() -> DataSets.cannotDraw(choice.name())));
            }
        }
        return ExitCode.OK;
    }

    private int rows() {
        if (size == null) {
            return DataSets.DEFAULT_SIZE;
        }
        if (like != null) {
            throw new InputException("--like sets the size too. Leave out either --size or --like.");
        }
        long rows = Numbers.parseWhole(size).orElse(0);
        if (rows < 1 || rows > MAX_SIZE) {
            throw new InputException(
                    "--size must be a whole number from 1 to " + MAX_SIZE + ", not " + Suggestions.quote(size) + ".");
        }
        return (int) rows;
    }

    private double[] theta(List<Parameter> parameters) {
        List<String> names = parameters.stream().map(Parameter::name).toList();
        Map<String, String> given = new HashMap<>();
        for (String value : values) {
            int equals = value.lastIndexOf('=');
            if (equals < 0) {
                throw new InputException(Suggestions.quote(value) + " is not NAME=VALUE. Give a value to each of: "
                        + String.join(", ", names) + ".");
            }
            String name = value.substring(0, equals);
            if (!names.contains(name)) {
                throw new InputException(Suggestions.unknown("parameter", name, names));
            }
            if (given.put(name, value.substring(equals + 1)) != null) {
                throw new InputException("the parameter '" + name + "' is given twice. Keep one.");
            }
        }
        return parameters.stream()
                .mapToDouble(parameter -> value(parameter, given.get(parameter.name())))
                .toArray();
    }

    private static double value(Parameter parameter, @Nullable String text) {
        if (text == null) {
            throw new InputException("the parameter '" + parameter.name() + "' has no value. Add " + parameter.name()
                    + "=VALUE, with a value in " + parameter.range() + ".");
        }
        double value = Numbers.parse(text).orElse(Double.NaN);
        if (!parameter.range().contains(value)) {
            throw new InputException(parameter.name() + " must be a number in " + parameter.range() + ", not "
                    + Suggestions.quote(text) + ".");
        }
        return value;
    }

    private void write(Table table) throws IOException {
        StringBuilder text = new StringBuilder();
        Tables.write(table, text);
        if (out == null) {
            console.out().print(text);
        } else {
            NewFiles.write(out, text.toString());
        }
    }
}
