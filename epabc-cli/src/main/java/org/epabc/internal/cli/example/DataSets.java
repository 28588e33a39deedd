package org.epabc.internal.cli.example;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.epabc.internal.random.Streams;
import org.jspecify.annotations.Nullable;

/** Whole data sets, drawn from a model. */
final class DataSets {
    static final int DEFAULT_SIZE = 100;

    private DataSets() {}

    /** The data set that follows from the seed, or nothing if the model cannot draw one. */
    static Optional<Table> draw(Model model, double[] theta, int size, @Nullable Table like, long seed) {
        return model.simulate(theta, size, like, Streams.open(Streams.key(seed, "simulate")));
    }

    /** Tables with the same columns, one under another, after a column of their labels. */
    static Table stacked(String column, IntFunction<String> labels, List<Table> tables) {
        List<String> columns = tables.get(0).columns();
        if (columns.stream().anyMatch(column::equalsIgnoreCase)) {
            throw new InputException("the data have a column '" + column + "' already, and that name is needed to tell"
                    + " the parts of the table apart. Rename that column.");
        }
        List<List<String>> rows = new ArrayList<>();
        for (int k = 0; k < tables.size(); k++) {
            for (int row = 0; row < tables.get(k).rows(); row++) {
                List<String> cells = new ArrayList<>(List.of(labels.apply(k)));
                for (int j = 0; j < columns.size(); j++) {
                    cells.add(tables.get(k).text(row, j));
                }
                rows.add(cells);
            }
        }
        return Table.ofText(
                "simulated data",
                Stream.concat(Stream.of(column), columns.stream()).toList(),
                rows,
                IntStream.range(2, 2 + rows.size()).toArray());
    }

    static InputException cannotDraw(String model) {
        return new InputException("the model '" + model + "' cannot simulate a whole data set, though it can be fitted"
                + " to yours. Its author can add that by implementing Model.simulate.");
    }
}
