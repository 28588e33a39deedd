package org.epabc.examples;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Factors;
import org.epabc.api.InputException;
import org.epabc.api.Simulator;
import org.epabc.api.Table;

/** A column that simulated values are to replace, keeping its gaps and the rest of its table. */
final class Template {
    private final Table table;
    private final int column;
    private final double[] observed;
    private final boolean blank;

    private Template(Table table, int column, boolean blank) {
        this.table = table;
        this.column = column;
        this.observed = table.numbers(column);
        this.blank = blank;
    }

    static Template of(Table like, String column) {
        return new Template(like, like.column(column), false);
    }

    /** A lone column with no gaps and no starting value. */
    static Template blank(int size, String column) {
        return new Template(Table.ofColumn(column, new double[size]), 0, true);
    }

    /** The column as it stands, unless there is no table to imitate. */
    Optional<double[]> observed() {
        return blank ? Optional.empty() : Optional.of(observed);
    }

    /** Draws that do not depend on the row. */
    double[] iid(Simulator.Sampler sampler, RandomGenerator random) {
        double[] values = new double[observed.length];
        sampler.draw(random, values.length, values, 0);
        return values;
    }

    /** A chain that starts, and starts again after each gap, from the observed value, as the likelihood does. */
    double[] markov(DoubleSupplier first, DoubleUnaryOperator step) {
        int[] times = Factors.times(table);
        double[] values = observed.clone();
        for (int row = 0; row < values.length; row++) {
            if (row == 0 && blank) {
                values[row] = first.getAsDouble();
            } else if (row > 0 && times[row] == times[row - 1] + 1 && !Double.isNaN(observed[row - 1])) {
                values[row] = finite(step.applyAsDouble(values[row - 1]), row);
            }
        }
        return values;
    }

    /** A process that gives one value at each call, and runs on unseen through the gaps. */
    double[] series(DoubleSupplier next) {
        int[] times = Factors.times(table);
        double[] values = new double[times.length];
        for (int time = 0, row = 0; row < values.length; time++) {
            double value = next.getAsDouble();
            if (time == times[row]) {
                values[row++] = value;
            }
        }
        return values;
    }

    /** The table with these values in the column, wherever it had one. */
    Table filled(double[] values) {
        Table cells = Table.ofColumn("", values);
        List<List<String>> rows = new ArrayList<>();
        for (int row = 0; row < values.length; row++) {
            List<String> texts = new ArrayList<>();
            for (int j = 0; j < table.columns().size(); j++) {
                texts.add(table.text(row, j));
            }
            if (!Double.isNaN(observed[row])) {
                finite(values[row], row);
                texts.set(column, cells.text(row, 0));
            }
            rows.add(texts);
        }
        int[] lines = IntStream.range(0, values.length).map(table::line).toArray();
        return Table.ofText("simulated data", table.columns(), rows, lines).withLevels(table.levels());
    }

    private double finite(double value, int row) {
        if (!Double.isFinite(value)) {
            throw new InputException("At these parameter values the simulated '"
                    + table.columns().get(column) + "' explodes by " + table.label(row)
                    + ". Choose other values, or simulate fewer rows.");
        }
        return value;
    }
}
