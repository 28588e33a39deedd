package org.epabc.external.internal;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Factors;
import org.epabc.api.InputException;
import org.epabc.api.Options;
import org.epabc.api.Table;
import org.jspecify.annotations.Nullable;

/**
 * Which columns the script draws, and what it is given for each row.
 *
 * @param columns empty where the table has to tell
 * @param lags 0 where the option is left out, which gives the previous row without a dimension for the lag
 */
record Design(
        boolean markov, boolean series, int lags, boolean vectorised, List<String> columns, List<String> covariates) {
    static Design of(Options options) {
        String factor = options.text("factor");
        List<String> covariates = options.has("covariates") ? options.texts("covariates") : List.of();
        if (factor.equals("conditional") && covariates.isEmpty()) {
            throw new InputException("model.factor: a conditional factor needs the option 'covariates', such as [x].");
        }
        if (factor.equals("iid") && !covariates.isEmpty()) {
            throw new InputException(
                    "model.covariates: an iid factor has none. Add 'factor: conditional' or 'factor: markov'.");
        }
        if (options.has("lags") && !factor.equals("markov")) {
            throw new InputException(
                    factor.equals("series")
                            ? "model.lags: a whole series needs no length of memory. Leave this key out."
                            : "model.lags: only a series has earlier rows. Add 'factor: markov'.");
        }
        if (options.has("column") && options.has("columns")) {
            throw new InputException("model.columns: give either 'column' or 'columns', not both.");
        }
        List<String> columns = options.has("column") ? List.of(options.text("column")) : List.of();
        return new Design(
                factor.equals("markov"),
                factor.equals("series"),
                options.has("lags") ? options.integer("lags") : 0,
                options.has("vectorised") && options.flag("vectorised"),
                options.has("columns") ? options.texts("columns") : columns,
                covariates);
    }

    boolean isIid() {
        return !markov && !series && covariates.isEmpty();
    }

    /** The number of components of a chunk. */
    int length() {
        return Math.max(1, columns.size());
    }

    /** How many of a condition's numbers are the previous rows. The covariates follow them. */
    int previous() {
        return markov ? Math.max(1, lags) * length() : 0;
    }

    /** The columns to fit in this table. */
    List<String> columnsIn(Table data) {
        List<String> names = columns.isEmpty() ? List.of(soleColumn(data)) : columns;
        Set<Integer> seen = new HashSet<>();
        for (String name : Stream.concat(names.stream(), covariates.stream()).toList()) {
            if (!seen.add(data.column(name))) {
                throw new InputException("model.columns: '" + name + "' is named twice among the columns to fit and"
                        + " the covariates. Name it once.");
            }
        }
        return names;
    }

    /**
     * The condition of each row: null for the start of a series, and with NaN where something is missing. It reads
     * {@code rows} when it is asked, so that a series can be drawn row by row.
     */
    IntFunction<double @Nullable []> conditions(Table data, double[][] rows, double[][] given, Supplier<int[]> clock) {
        if (!markov) {
            return row -> given[row];
        }
        int[] times = clock.get();
        int depth = Math.max(1, lags);
        return row -> {
            if (IntStream.range(0, depth).anyMatch(back -> data.startsSeries(row - back))) {
                return null;
            }
            double[] condition = new double[previous() + covariates.size()];
            for (int lag = 1; lag <= depth; lag++) {
                System.arraycopy(rows[row - lag], 0, condition, (lag - 1) * length(), length());
            }
            System.arraycopy(given[row], 0, condition, previous(), covariates.size());
            if (times[row] != times[row - depth] + depth) {
                condition[0] = Double.NaN;
            }
            return condition;
        };
    }

    static double[][] rows(Table data, List<String> names) {
        int[] columns = names.stream().mapToInt(data::column).toArray();
        return IntStream.range(0, data.rows())
                .mapToObj(row -> Arrays.stream(columns)
                        .mapToDouble(column -> data.number(row, column))
                        .toArray())
                .toArray(double[][]::new);
    }

    private String soleColumn(Table data) {
        Table rest = data;
        for (String covariate : covariates) {
            rest = rest.labelledBy(covariate);
        }
        try {
            return Factors.column(rest);
        } catch (InputException unclear) {
            throw new InputException(unclear.getMessage() + " To fit several, list them in 'columns'.", unclear);
        }
    }
}
