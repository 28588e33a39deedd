package org.epabc.external.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Factors;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.jspecify.annotations.Nullable;

/** Whole data sets, whose joint law is the product of the factors. */
final class DataSets {
    private final Design design;
    private final ScriptLaw law;
    private final RandomGenerator random;
    private final Consumer<double[]> onFailure;

    /** @param onFailure is given the theta of each row that could not be drawn */
    DataSets(Design design, ScriptLaw law, RandomGenerator random, Consumer<double[]> onFailure) {
        this.onFailure = onFailure;
        this.design = design;
        this.law = law;
        this.random = random;
    }

    /** A table to imitate, where none is given. */
    static Table blank(Design design, int size) {
        if (design.markov() || !design.covariates().isEmpty()) {
            throw new InputException("model.factor: Markov and conditional factors take their starting values and"
                    + " covariates from the data. Give a table to imitate.");
        }
        return Table.ofRows(
                design.columns().isEmpty() ? List.of("y") : design.columns(), new double[size][design.length()]);
    }

    /**
     * Redraws each row that has a factor. The others are what the likelihood is conditional on, so they stay. A draw that
     * fails leaves a gap.
     *
     * @param thetas for each data set, the theta of each row
     */
    List<Table> like(Table data, double[][][] thetas) {
        List<String> columns = design.columnsIn(data);
        double[][] observed = Design.rows(data, columns);
        double[][][] sets = new double[thetas.length][][];
        Arrays.setAll(sets, set -> Arrays.stream(observed).map(double[]::clone).toArray(double[][]::new));
        if (design.series()) {
            new ScriptSeries(law, design)
                    .like(data, thetas, random, (set, row, values) -> fill(sets[set][row], values, thetas[set][row]));
        } else {
            drawRows(data, observed, sets, thetas);
        }
        return Arrays.stream(sets)
                .map(rows -> replace(data, Table.ofRows(columns, rows)))
                .toList();
    }

    private void drawRows(Table data, double[][] observed, double[][][] sets, double[][][] thetas) {
        double[][] given = law.covariates().coded(data);
        int[] times = design.markov() ? Factors.times(data) : new int[0];
        List<IntFunction<double @Nullable []>> conditions = Arrays.stream(sets)
                .map(rows -> design.conditions(data, rows, given, () -> times))
                .toList();
        for (List<Integer> step : steps(data, design.conditions(data, observed, given, () -> times))) {
            Orders orders = new Orders(law, design);
            for (int set = 0; set < sets.length; set++) {
                for (int row : step) {
                    double[] own = sets[set][row];
                    double[] theta = thetas[set][row];
                    double[] condition = conditions.get(set).apply(row);
                    if (condition != null && isFinite(condition)) {
                        orders.add(theta, condition, values -> fill(own, values, theta));
                    } else {
                        fill(own, new double[] {Double.NaN}, theta);
                    }
                }
            }
            orders.draw(random);
        }
    }

    /** The rows that have a condition, in steps whose rows depend only on those of earlier steps. */
    private List<List<Integer>> steps(Table data, IntFunction<double @Nullable []> conditions) {
        List<List<Integer>> steps = new ArrayList<>();
        for (int row = 0, step = 0; row < data.rows(); row++) {
            double[] condition = conditions.apply(row);
            if (condition == null || !isFinite(condition)) {
                step = design.markov() && data.startsSeries(row) ? 0 : step;
                continue;
            }
            if (step == steps.size()) {
                steps.add(new ArrayList<>());
            }
            steps.get(step).add(row);
            step += design.markov() ? 1 : 0;
        }
        return steps;
    }

    /** The row's own gaps stay. */
    private void fill(double[] row, double[] values, double[] theta) {
        boolean valid = isFinite(values);
        boolean present = false;
        for (int j = 0; j < row.length; j++) {
            present |= !Double.isNaN(row[j]);
            row[j] = valid && !Double.isNaN(row[j]) ? values[j] : Double.NaN;
        }
        if (present && !valid) {
            onFailure.accept(theta);
        }
    }

    private static boolean isFinite(double[] values) {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }

    private static Table replace(Table data, Table drawn) {
        List<Integer> replaced = drawn.columns().stream().map(data::column).toList();
        int[] sources =
                IntStream.range(0, data.columns().size()).map(replaced::indexOf).toArray();
        List<List<String>> cells = new ArrayList<>();
        for (int row = 0; row < data.rows(); row++) {
            String[] own = new String[sources.length];
            for (int column = 0; column < own.length; column++) {
                own[column] = sources[column] < 0 ? data.text(row, column) : drawn.text(row, sources[column]);
            }
            cells.add(Arrays.asList(own));
        }
        return Table.ofText(
                        drawn.source(),
                        data.columns(),
                        cells,
                        IntStream.range(0, data.rows()).map(data::line).toArray())
                .withLevels(data.levels());
    }
}
