package org.epabc.internal.cli.example;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.internal.cli.compare.SavedRun;
import org.epabc.internal.cli.console.Console;
import org.epabc.internal.cli.console.ExitCode;
import org.epabc.internal.cli.console.Interruption;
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
import org.epabc.result.Status;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "simulate",
        description = "Draw a data set from a model at given parameter values, or from a run's posterior.",
        sortOptions = false,
        footer = {
            "",
            "Examples: epabc simulate normal mean=0 sd=1 --size 200 --out data.csv",
            "          epabc simulate --from run --datasets 20"
        })
public final class SimulateCommand implements Callable<Integer> {
    private static final int MAX_SIZE = 1_000_000;
    private static final int MAX_DATASETS = 10_000;
    private static final String NUMBERING = "dataset";

    private final Console console;

    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "MODEL",
            description = "A model's name, or a run file that names one.")
    @Nullable
    String model;

    @Parameters(index = "1..*", paramLabel = "NAME=VALUE", description = "The value of each parameter.")
    List<String> values = new ArrayList<>();

    @CommandLine.Option(
            names = "--from",
            paramLabel = "RUN",
            description = "Take the model and the values from the output folder of a finished run.")
    @Nullable
    Path from;

    @CommandLine.Option(
            names = "--datasets",
            paramLabel = "N",
            description = "Draw several data sets, told apart by a first column 'dataset'.")
    @Nullable
    String datasets;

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

    /** For the Python and R packages: it writes a {@link Prediction}, and any {@code --like} holds a call's arguments. */
    @CommandLine.Option(names = "--call", hidden = true)
    boolean call;

    @CommandLine.Option(names = "--in-order", hidden = true)
    boolean inOrder;

    @Mixin
    OverrideFlags overrides;

    @Mixin
    PluginFlags plugins;

    public SimulateCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        if (size != null && like != null) {
            throw new InputException("--like sets the size too. Leave out either --size or --like.");
        }
        int rows = count("--size", size, DataSets.DEFAULT_SIZE, MAX_SIZE);
        int count = count("--datasets", datasets, 1, MAX_DATASETS);
        if (out != null && (Files.isDirectory(out) || (Files.isRegularFile(out) && !force))) {
            throw new InputException(out + " exists already. Choose another --out, or replace a file with --force.");
        }
        SavedRun saved = from == null ? null : saved(from);
        RunFile file = overrides.applyTo(saved == null ? named() : RecordedInputs.runFile(saved));
        if (call) {
            predict(Objects.requireNonNull(saved), file, count);
            return ExitCode.OK;
        }
        boolean divided = file.prior().dividesRows();
        if (divided && size != null) {
            throw new InputException("with groups or levels, a table says which rows there are. Leave out --size, and"
                    + " name another table with --like if the run's own data will not do.");
        }
        InputFiles inputs = new InputFiles(file.tableFormat());
        Table given = like == null ? null : inputs.table(like.toString());
        // A run's own data settle its parameters, whichever table is imitated.
        Table data = saved != null || (divided && given == null)
                ? inputs.table(file.data().toString())
                : given;
        Table template = given != null || size != null ? given : data;
        try (Registry registry = plugins.load(file.plugins())) {
            Choice choice = file.choice(Kind.MODEL, registry);
            try (Model opened = file.locating(() -> Wiring.model(choice, registry, inputs, data))) {
                inputs.warnings().forEach(console::warn);
                Design design = new Design(choice.name(), opened, template, rows);
                Design.Source source = file.locating(() -> saved != null
                        ? design.from(file.prior(), Objects.requireNonNull(data), new PosteriorValues(saved, false))
                        : divided ? design.at(file.prior(), values) : design.at(values));
                List<Table> drawn = new ArrayList<>();
                design.draw(source, count, file.settings().seed(), drawn::add);
                write(
                        datasets == null
                                ? drawn.get(0)
                                : DataSets.stacked(NUMBERING, k -> Integer.toString(k + 1), drawn));
            }
        }
        return ExitCode.OK;
    }

    private void predict(SavedRun saved, RunFile file, int count) throws IOException {
        Interruption.atEndOfInput(console);
        if (!saved.result().at("/run/settings").has("model")) {
            throw new InputException(
                    "the fit has a trained likelihood and no simulator, so it cannot predict. Fit again"
                            + " with both.");
        }
        InputFiles inputs = new InputFiles(file.tableFormat());
        Table data = inputs.table(file.data().toString());
        RunFile rows = like == null ? null : RunFile.readCall(like);
        Table given = rows == null ? null : Tables.read(rows.data(), rows.tableFormat(), console::warn);
        try (Registry registry = plugins.load(file.plugins())) {
            Choice choice = file.choice(Kind.MODEL, registry);
            try (Model opened = Wiring.model(choice, registry, inputs, data)) {
                RecordedInputs.requireUnchanged(saved, inputs.digests());
                PosteriorValues posterior = new PosteriorValues(saved, inOrder);
                Prediction prediction = new Prediction(
                        choice,
                        opened,
                        file.prior(),
                        data,
                        posterior,
                        file.settings().seed());
                console.out().print(prediction.write(given, count, Objects.requireNonNull(out)));
            }
        }
    }

    private SavedRun saved(Path folder) {
        if (model != null) {
            throw new InputException("--from takes the model and its values from the run. Leave out "
                    + Suggestions.quote(model) + ", or leave out --from.");
        }
        SavedRun saved = SavedRun.read(folder);
        if (!saved.status().equals(Status.CONVERGED.toString())) {
            console.warn(new Warning(
                    "run-short",
                    (call ? "The fit" : "The run in " + folder) + " has the status " + saved.status()
                            + ", so its draws may be wrong.",
                    "See its warnings."));
        }
        return saved;
    }

    private RunFile named() {
        if (model == null) {
            throw new InputException(
                    "name a MODEL or a run file, with a value for each parameter, or a finished run with --from.");
        }
        boolean isFile = model.matches("(?i).*(\\.ya?ml|\\.json|[/\\\\].*)");
        return isFile ? RunFile.read(Path.of(model)) : RunFile.naming(Kind.MODEL, model);
    }

    private static int count(String flag, @Nullable String text, int otherwise, int most) {
        long count = text == null ? otherwise : Numbers.parseWhole(text).orElse(0);
        if (count < 1 || count > most) {
            throw new InputException(flag + " must be a whole number from 1 to " + most + ", not "
                    + Suggestions.quote(String.valueOf(text)) + ".");
        }
        return (int) count;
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
