package org.epabc.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.epabc.internal.likelihood.learned.LearnedSeries;
import org.epabc.internal.likelihood.learned.SharedLaw;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.random.Streams;
import org.epabc.internal.structure.Cell;
import org.epabc.result.Forecast;
import org.epabc.result.Result;
import org.jspecify.annotations.Nullable;

/** What the learned law says of each observed series: its rows one step ahead, and those that are yet to come. */
final class SeriesPrediction {
    /** The report draws so many series and columns, and so many of the last rows of each. */
    private static final int MOST_PLOTS = 6;

    private static final int PLOTTED_ROWS = 300;
    private static final int PLOTTED_DRAWS = 512;

    /** The paths are as many as read about this many rows in all. */
    private static final int ROWS = 1 << 23;

    private final Observations data;
    private final double[][] states;
    private final List<String> columns;
    private final long key;
    private final List<LearnedSeries> series = new ArrayList<>();

    /** {@code states} are equally weighted draws of the unknowns, and {@code columns} names the laws' slots. */
    SeriesPrediction(
            Observations data, Observations.Learned learned, double[][] states, List<String> columns, long key) {
        this.data = data;
        this.states = states;
        this.columns = columns;
        this.key = key;
        for (int k = 0; k < data.laws().size(); k++) {
            SharedLaw law = data.laws().get(k);
            if (!law.isSeries()) {
                continue;
            }
            for (int[] chunks : law.byUnit(law.chunks())) {
                int anchor = learned.anchorOfCell().applyAsInt(data.sites().cell(chunks[0]));
                series.add(LearnedSeries.of(learned.ensemble(), k, law, chunks, anchor));
            }
        }
        series.sort(Comparator.comparingInt(own -> own.chunks()[0]));
    }

    Forecast forecast(int horizon) {
        long rows = series.stream().mapToLong(own -> own.length() + horizon).sum();
        int count = (int) Math.min(states.length, Math.max(PLOTTED_DRAWS, ROWS / rows));
        List<Forecast.Value> values = new ArrayList<>();
        List<double[]> draws = new ArrayList<>();
        for (LearnedSeries own : series) {
            double[][][] drawn = draw(own, count, own.length(), own.length() + horizon, "forecast");
            for (int slot = 0; slot < own.data().width(); slot++) {
                for (int step = 0; step < horizon; step++) {
                    double[] ahead = across(drawn, step, slot);
                    draws.add(ahead);
                    Result.Marginal marginal = Marginals.ofDerived(columns.get(slot), finite(ahead));
                    values.add(new Forecast.Value(
                            group(own),
                            columns.get(slot),
                            step + 1,
                            marginal.mean(),
                            marginal.sd(),
                            marginal.quantiles()));
                }
            }
        }
        return new Forecast(
                values,
                IntStream.range(0, count)
                        .mapToObj(m -> draws.stream().mapToDouble(own -> own[m]).toArray())
                        .toArray(double[][]::new));
    }

    /** Each row beside its law given the earlier ones, and each forecast after its series' last rows. */
    List<Model.Curve> curves(Optional<Forecast> forecast) {
        List<Model.Curve> curves = new ArrayList<>();
        for (LearnedSeries own : series.subList(0, Math.min(series.size(), Math.max(1, MOST_PLOTS / columns.size())))) {
            int from = Math.max(0, own.length() - PLOTTED_ROWS);
            double[][][] drawn = draw(own, Math.min(states.length, PLOTTED_DRAWS), from, own.length(), "bands");
            String of = group(own) == null ? "" : ", " + group(own);
            for (int slot = 0; slot < Math.min(MOST_PLOTS, own.data().width()); slot++) {
                String column = columns.get(slot);
                double[][] observed = observed(own, slot, from);
                curves.add(new Model.Curve(
                        "One step ahead: " + column + of, "step", column, observed, bands(drawn, slot, from)));
                forecast.ifPresent(ahead -> curves.add(new Model.Curve(
                        "Forecast: " + column + of, "step", column, observed, fan(ahead, own, column))));
            }
        }
        return curves;
    }

    private static double[][] bands(double[][][] drawn, int slot, int from) {
        return IntStream.range(0, drawn[0].length)
                .mapToObj(step -> {
                    double[] draws = finite(across(drawn, step, slot));
                    return new double[] {
                        from + step + 1,
                        Spread.quantile(draws, 0.025),
                        Spread.median(draws),
                        Spread.quantile(draws, 0.975)
                    };
                })
                .toArray(double[][]::new);
    }

    /** The quartiles follow what every curve has. */
    private double[][] fan(Forecast forecast, LearnedSeries own, String column) {
        return forecast.values().stream()
                .filter(value -> value.column().equals(column) && Objects.equals(value.group(), group(own)))
                .map(value -> DoubleStream.concat(
                                DoubleStream.of(own.length() + value.step()),
                                Stream.of("2.5", "50", "97.5", "25", "75")
                                        .mapToDouble(share -> value.quantiles().getOrDefault(share, Double.NaN)))
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double[][] observed(LearnedSeries own, int slot, int from) {
        double[] values = own.data().observed(own.chunks());
        int[] steps = own.steps();
        return IntStream.range(0, steps.length)
                .mapToObj(k -> new double[] {steps[k] + 1, values[k * own.data().width() + slot]})
                .filter(point -> point[0] > from && !Double.isNaN(point[1]))
                .toArray(double[][]::new);
    }

    private double[][][] draw(LearnedSeries own, int count, int from, int to, String purpose) {
        Cell cell = data.map().cells().get(data.sites().cell(own.chunks()[0]));
        double[][] thetas = Arrays.stream(states, 0, count)
                .map(state -> cell.theta(cell.eta(state)))
                .toArray(double[][]::new);
        return own.draw(thetas, from, to, Streams.key(Streams.key(key, purpose), own.chunks()[0]), data.mapper());
    }

    private @Nullable String group(LearnedSeries own) {
        Table table = data.worker().data();
        return data.worker()
                .components()
                .prior()
                .group()
                .map(column -> table.text(data.sites().row(own.chunks()[0]), table.column(column))
                        .strip())
                .orElse(null);
    }

    private static double[] across(double[][][] drawn, int step, int slot) {
        return Arrays.stream(drawn).mapToDouble(path -> path[step][slot]).toArray();
    }

    private static double[] finite(double[] values) {
        return Arrays.stream(values).filter(Double::isFinite).toArray();
    }
}
