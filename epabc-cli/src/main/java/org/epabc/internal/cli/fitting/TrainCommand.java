package org.epabc.internal.cli.fitting;

import java.nio.file.Path;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.internal.cli.catalogue.TrainedDescription;
import org.epabc.internal.cli.console.Console;
import org.epabc.internal.cli.console.ExitCode;
import org.epabc.internal.cli.console.Interruption;
import org.epabc.internal.cli.output.Digits;
import org.epabc.internal.cli.store.LikelihoodOutput;
import org.epabc.internal.fit.Fit;
import org.epabc.result.Status;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "train",
        description = "Learn a model's likelihood over its whole prior, for other runs to use as 'trained'.",
        sortOptions = false)
public final class TrainCommand implements Callable<Integer> {
    private final Console console;

    @CommandLine.Option(
            names = "--out",
            paramLabel = "FILE",
            required = true,
            description = "Where to write the likelihood.")
    @Nullable
    Path out;

    @CommandLine.Option(
            names = "--rows",
            paramLabel = "N",
            description = "The size of the data sets that it is to serve (default: that of the run's data).")
    @Nullable
    Integer rows;

    @Mixin
    RunInputs inputs;

    @CommandLine.Option(names = "--force", description = "Replace the likelihood that is there.")
    boolean force;

    public TrainCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        long start = System.nanoTime();
        if (inputs.call) {
            Interruption.atEndOfInput(console);
        }
        if (rows != null && rows < 1) {
            throw new InputException("--rows must be at least 1, not " + rows + ".");
        }
        try (PreparedRun run = inputs.prepare(UnaryOperator.identity())) {
            LikelihoodOutput file = LikelihoodOutput.open(Objects.requireNonNull(out), force);
            OptionalInt size = rows == null ? OptionalInt.empty() : OptionalInt.of(rows);
            Fit.Training training = run.locating(() -> Fit.train(
                    run.components(),
                    run.data(),
                    run.settings(),
                    size,
                    console.unsavedMonitor(run.settings().maxTime())));
            training.likelihood().ifPresent(trained -> {
                file.write(trained);
                console.out().print(TrainedDescription.of(trained));
                console.out().flush();
            });
            Stream.concat(run.warnings().stream(), training.warnings().stream()).forEach(console::warn);
            console.err()
                    .println("Done in " + Digits.time((System.nanoTime() - start) / 1e9) + ". "
                            + (training.likelihood().isPresent()
                                    ? "The likelihood is in " + out
                                    : "Nothing was written."));
            return training.status() == Status.CONVERGED ? ExitCode.OK : ExitCode.SHORT;
        }
    }
}
