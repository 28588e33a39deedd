package org.epabc.internal.cli.example;

import java.util.Map;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.internal.cli.compare.SavedRun;
import org.epabc.internal.text.Suggestions;

/** The posterior draws of a finished run, of which each data set takes another for as long as they last. */
final class PosteriorValues {
    private final SavedRun run;
    private final Map<String, double[]> shared;
    private final Map<String, double[]> own;
    private final int rows;
    private final boolean inOrder;
    private int first;

    /** @param inOrder whether the first data set takes the first draw, so that the two can be paired */
    PosteriorValues(SavedRun run, boolean inOrder) {
        this.run = run;
        this.inOrder = inOrder;
        shared = run.columns(false);
        own = run.columns(true);
        rows = Stream.concat(shared.values().stream(), own.values().stream())
                .mapToInt(column -> column.length)
                .min()
                .orElseThrow();
    }

    /** The row for a data set. The draws are in random order, so the seed only chooses where to start. */
    int row(int dataset, RandomGenerator random) {
        first = dataset == 0 && !inOrder ? random.nextInt(rows) : first;
        return (first + dataset) % rows;
    }

    double shared(String name, int row) {
        double[] column = shared.get(name);
        if (column == null) {
            throw new InputException(run.file() + " has no parameter " + Suggestions.quote(name)
                    + ", so the model, the prior or the data have changed since. Restore them, or fit again.");
        }
        return column[row];
    }

    /** Nothing for a group that the run did not have. */
    OptionalDouble own(String name, int row) {
        double[] column = own.get(name);
        return column == null ? OptionalDouble.empty() : OptionalDouble.of(column[row]);
    }
}
