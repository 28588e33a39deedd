package org.epabc.internal.reuse;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Levels;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Simulator;
import org.epabc.api.Table;
import org.epabc.internal.learning.Schema;

/** A model without a simulator, whose chunks and conditions are columns of the data. */
public class ColumnsModel implements Model {
    private static final Simulator NONE = theta -> {
        throw new IllegalStateException("this model has no simulator");
    };
    private static final Factors.Series NO_SERIES = (theta, covariates, random, rows) -> NONE.at(theta);

    private final List<Parameter> parameters;
    private final Schema.Columns columns;
    private final boolean series;

    public ColumnsModel(List<Parameter> parameters, Schema.Columns columns, boolean series) {
        this.series = series;
        this.parameters = parameters;
        this.columns = columns;
    }

    @Override
    public final List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public final List<Factor> factors(Table data, Context context) {
        Factors factors = Factors.of(data, context, columns.observed().toArray(String[]::new));
        if (series) {
            double[][] given = values(data, columns.features());
            return factors.series(row -> condition(given, columns.features(), row), NO_SERIES);
        }
        Simulator law = Factors.ofLength(columns.observed().size(), NONE);
        if (columns.features().isEmpty()) {
            return factors.iid(law);
        }
        int lags =
                columns.features().stream().mapToInt(Schema.Feature::lag).max().orElseThrow();
        int[] times = lags > 0 ? factors.times() : new int[data.rows()];
        double[][] values = values(data, columns.features());
        return factors.conditional(
                row -> {
                    if (IntStream.range(0, lags).anyMatch(back -> data.startsSeries(row - back))) {
                        return null;
                    }
                    double[] condition = condition(values, columns.features(), row);
                    condition[0] = times[row] == times[row - lags] + lags ? condition[0] : Double.NaN;
                    return condition;
                },
                condition -> law);
    }

    /** For each feature, its value in each row, without its lag. */
    static double[][] values(Table data, List<Schema.Feature> features) {
        return features.stream().map(feature -> values(data, feature)).toArray(double[][]::new);
    }

    static double[] condition(double[][] values, List<Schema.Feature> features, int row) {
        double[] condition = new double[values.length];
        Arrays.setAll(
                condition,
                j -> row < features.get(j).lag()
                        ? Double.NaN
                        : values[j][row - features.get(j).lag()]);
        return condition;
    }

    private static double[] values(Table data, Schema.Feature feature) {
        int column = data.column(feature.column());
        if (feature.labels().isEmpty()) {
            return data.numbers(column);
        }
        Levels levels = Levels.of(data, feature.column());
        int[] found = levels.in(data);
        return IntStream.range(0, found.length)
                .mapToDouble(row -> {
                    int place = found[row] < 0
                            ? 0
                            : feature.labels().indexOf(levels.names().get(found[row]));
                    if (place < 0) {
                        throw data.refuse(
                                row,
                                column,
                                "is a label that the likelihood was not trained for. Train it on data that have every label");
                    }
                    return found[row] < 0 ? Double.NaN : place == 0 ? 1 : 0;
                })
                .toArray();
    }
}
