package org.epabc.internal.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.random.Streams;

/** Sets each observed column against its replicates: over all chunks, by each label, and along each covariate. */
public final class Plots {
    public static final int MOST_CHUNKS = 10_000;

    private static final double[] LEVELS = {0.1, 0.3, 0.5, 0.7, 0.9};
    private static final List<String> LEVEL_NAMES = List.of("10%", "30%", "50%", "70%", "90%");
    private static final int MOST_COLUMNS = 6;
    private static final int MOST_VARIABLES = 8;
    private static final int NORMAL_REPLICATES = 40;
    private static final int MANY_REPLICATES = 20;
    private static final int MOST_LEVELS = 40;
    private static final int MOST_STACKS = 8;
    private static final int MOST_CHOICES = 6;
    private static final int FEWEST_STRETCHES = 3;
    private static final int MOST_STRETCHES = 10;
    private static final int CHUNKS_PER_STRETCH = 25;

    /** Quantiles of fewer values are not drawn. */
    private static final int FEWEST_VALUES = 3;

    /** The chunks that are plotted. */
    private final int[] chunks;

    private final List<Column> columns;
    private final List<Division> divisions = new ArrayList<>();

    /**
     * One column of the observed data set, which is the first, and of each replicated one.
     *
     * @param sets by data set and place among the plotted chunks
     * @param choices its values if it has few; else empty
     */
    private record Column(String name, double[][] sets, double[] choices) {
        static Column of(String name, double[][] sets) {
            boolean few = Observed.distinct(sets[0]).length <= MOST_CHOICES;
            double[] all = few
                    ? Observed.distinct(
                            Arrays.stream(sets).flatMapToDouble(Arrays::stream).toArray())
                    : new double[0];
            return new Column(name, sets, all.length <= MOST_CHOICES ? all : new double[0]);
        }

        Column map(String prefix, DoubleUnaryOperator function) {
            return of(
                    prefix + name,
                    Arrays.stream(sets)
                            .map(set -> Arrays.stream(set).map(function).toArray())
                            .toArray(double[][]::new));
        }

        boolean isChoice() {
            return choices.length > 0;
        }

        /** Whether it has both signs and keeps away from 0, as a time does whose sign records a choice. */
        boolean isSignedTime() {
            double[] values = Arrays.stream(sets)
                    .limit(3)
                    .flatMapToDouble(Arrays::stream)
                    .filter(Double::isFinite)
                    .toArray();
            double[] sizes = Arrays.stream(values).map(Math::abs).toArray();
            return !isChoice()
                    && values.length > 4 * CHUNKS_PER_STRETCH
                    && Spread.quantile(values, 0.01) < 0
                    && Spread.quantile(values, 0.99) > 0
                    && Spread.quantile(sizes, 0.01) > 0.15 * Spread.median(sizes);
        }
    }

    /** Some of the plotted chunks, by their places. */
    private record Subset(String label, double x, int[] places) {}

    private record Division(String by, boolean isNumeric, List<Subset> subsets, int leftOut) {}

    private Plots(Observed data, int[] chunks, List<Column> columns) {
        this.chunks = chunks;
        this.columns = columns;
        divisions.add(new Division("", false, List.of(subset("all", Double.NaN, chunks)), 0));
        data.variables().stream().limit(MOST_VARIABLES).map(this::divide).forEach(divisions::add);
    }

    /** The plots of the data in their own units. */
    public static List<Plot> of(Observed data, Replicates replicates, long key) {
        int[] drawn = Replicates.sample(replicates.chunks().length, MOST_CHUNKS, key);
        int[] chunks = Arrays.stream(drawn).map(k -> replicates.chunks()[k]).toArray();
        List<Column> columns = new ArrayList<>();
        for (int slot = 0; slot < Math.min(MOST_COLUMNS, data.names().size()); slot++) {
            double[][] sets = new double[1 + replicates.count()][chunks.length];
            for (int k = 0; k < chunks.length; k++) {
                int component = data.sites().hasFailed(chunks[k]) ? -1 : data.component(chunks[k], slot);
                sets[0][k] = component < 0 ? Double.NaN : data.sites().observed(chunks[k])[component];
                for (int r = 0; r < replicates.count(); r++) {
                    sets[1 + r][k] = component < 0 ? Double.NaN : replicates.value(drawn[k], r, component);
                }
            }
            Column column = Column.of(data.names().get(slot), sets);
            columns.addAll(
                    column.isSignedTime()
                            ? List.of(column.map("sign of ", Math::signum), column.map("absolute ", Math::abs))
                            : List.of(column));
        }
        return new Plots(data, chunks, columns).all();
    }

    /** Where nothing can be simulated: the plots of the residuals, whose replicates are standard normal. */
    public static List<Plot> of(Observed data, Map<String, double[]> residuals, long key) {
        int[] chunks = Replicates.sample(data.sites().simulated(), MOST_CHUNKS, key);
        RandomGenerator random = Streams.open(Streams.key(key, "normal"));
        List<Column> columns = new ArrayList<>();
        for (Map.Entry<String, double[]> each :
                residuals.entrySet().stream().limit(MOST_COLUMNS).toList()) {
            double[][] sets = new double[1 + NORMAL_REPLICATES][];
            Arrays.setAll(
                    sets,
                    set -> Arrays.stream(chunks)
                            .mapToDouble(chunk -> each.getValue()[chunk])
                            .map(z -> set == 0 || Double.isNaN(z) ? z : random.nextGaussian())
                            .toArray());
            columns.add(new Column("residual of " + each.getKey(), sets, new double[0]));
        }
        return columns.isEmpty() ? List.of() : new Plots(data, chunks, columns).all();
    }

    private List<Plot> all() {
        return divisions.stream()
                .flatMap(this::plots)
                .filter(plot -> plot.points().stream().anyMatch(point -> Float.isFinite(point.observed()[0])))
                .toList();
    }

    private Stream<Plot> plots(Division division) {
        List<Column> choices = columns.stream().filter(Column::isChoice).toList();
        List<Column> times = columns.stream()
                .filter(column ->
                        !column.isChoice() && Arrays.stream(column.sets()[0]).noneMatch(y -> y <= 0))
                .toList();
        boolean isChoiceWithTime = columns.size() == 2 && choices.size() == 1 && times.size() == 1;
        return Stream.concat(
                isChoiceWithTime && !division.isNumeric() && division.subsets().size() <= MOST_STACKS
                        ? Stream.of(quantileProbability(choices.get(0), times.get(0), division))
                        : Stream.empty(),
                columns.stream().map(column -> plot(column, division)));
    }

    private static Plot plot(Column column, Division division) {
        List<Plot.Point> points = division.subsets().stream()
                .map(subset -> point(subset, "", column.sets().length, set -> {
                    double[] values = at(column.sets()[set], Arrays.stream(subset.places()));
                    return column.isChoice() ? shares(values, column.choices()) : quantiles(values);
                }))
                .toList();
        return new Plot(
                column.isChoice() ? "shares" : "quantiles",
                column.name(),
                "",
                division.by(),
                division.isNumeric(),
                column.isChoice()
                        ? Arrays.stream(column.choices())
                                .mapToObj(Observed::text)
                                .toList()
                        : LEVEL_NAMES,
                points,
                division.leftOut());
    }

    private static Plot quantileProbability(Column choice, Column time, Division division) {
        List<Plot.Point> points = new ArrayList<>();
        for (Subset subset : division.subsets()) {
            for (double value : choice.choices()) {
                points.add(point(subset, Observed.text(value), time.sets().length, set -> {
                    double[] chosen = choice.sets()[set];
                    double[] share = shares(at(chosen, Arrays.stream(subset.places())), value);
                    double[] times =
                            at(time.sets()[set], Arrays.stream(subset.places()).filter(k -> chosen[k] == value));
                    return DoubleStream.concat(Arrays.stream(share), Arrays.stream(quantiles(times)))
                            .toArray();
                }));
            }
        }
        return new Plot(
                "quantile-probability",
                time.name(),
                choice.name(),
                division.by(),
                false,
                Stream.concat(Stream.of("share"), LEVEL_NAMES.stream()).toList(),
                points,
                division.leftOut());
    }

    /** The range is that of the replicates' quantiles, or Student's prediction interval if they are too few for that. */
    private static Plot.Point point(Subset subset, String choice, int sets, Function<Integer, double[]> statistics) {
        List<double[]> all = IntStream.range(0, sets).boxed().map(statistics).toList();
        float[][] rows = new float[4][all.get(0).length];
        for (int j = 0; j < rows[0].length; j++) {
            int statistic = j;
            double[] drawn = all.stream()
                    .skip(1)
                    .mapToDouble(own -> own[statistic])
                    .filter(Double::isFinite)
                    .toArray();
            double mean = Arrays.stream(drawn).average().orElse(Double.NaN);
            double sd = Math.sqrt(StatUtils.variance(drawn) * (1 + 1.0 / drawn.length));
            double margin = drawn.length < FEWEST_VALUES ? Double.NaN : sd * studentQuantile(drawn.length - 1);
            rows[0][j] = (float) all.get(0)[j];
            rows[1][j] = (float) mean;
            boolean many = drawn.length >= MANY_REPLICATES;
            rows[2][j] = (float) (many ? Spread.quantile(drawn, 0.02) : mean - margin);
            rows[3][j] = (float) (many ? Spread.quantile(drawn, 0.98) : mean + margin);
        }
        return new Plot.Point(
                subset.label(), choice, subset.x(), subset.places().length, rows[0], rows[1], rows[2], rows[3]);
    }

    /** The 97.5% quantile, by Fisher's expansion. A plot needs thousands, and few digits. */
    private static double studentQuantile(double degrees) {
        return 1.96 + (2.372 + (2.823 + 2.556 / degrees) / degrees) / degrees;
    }

    private Division divide(Variable variable) {
        if (variable.isNumeric()
                && (variable.levels().isEmpty() || variable.levels().size() > MOST_STRETCHES)) {
            return new Division(variable.name(), true, stretches(variable), 0);
        }
        List<int[]> levels = variable.byLevel(chunks);
        List<Subset> shown = Arrays.stream(Cuts.spread(levels.size(), MOST_LEVELS))
                .filter(k -> levels.get(k).length > 0)
                .mapToObj(k -> subset(variable.levels().get(k), Double.NaN, levels.get(k)))
                .toList();
        return new Division(variable.name(), false, shown, levels.size() - shown.size());
    }

    /** Of about equal size. Equal values stay together. */
    private List<Subset> stretches(Variable variable) {
        int[] sorted = variable.sorted(chunks);
        double[] x = Arrays.stream(sorted)
                .mapToDouble(chunk -> variable.values()[chunk])
                .toArray();
        int count = Math.min(
                x.length / FEWEST_VALUES,
                Math.max(FEWEST_STRETCHES, Math.min(MOST_STRETCHES, x.length / CHUNKS_PER_STRETCH)));
        List<Subset> stretches = new ArrayList<>();
        for (int from = 0, to = 1; from < x.length; to++) {
            if (to == x.length || (x[to] != x[to - 1] && (long) to * count >= (stretches.size() + 1L) * x.length)) {
                stretches.add(subset(
                        Observed.text(x[from]) + " to " + Observed.text(x[to - 1]),
                        x[(from + to) / 2],
                        Arrays.copyOfRange(sorted, from, to)));
                from = to;
            }
        }
        return stretches;
    }

    private Subset subset(String label, double x, int[] some) {
        return new Subset(
                label,
                x,
                Arrays.stream(some)
                        .map(chunk -> Arrays.binarySearch(chunks, chunk))
                        .toArray());
    }

    private static double[] at(double[] values, IntStream places) {
        return places.mapToDouble(k -> values[k]).filter(Double::isFinite).toArray();
    }

    private static double[] shares(double[] values, double... choices) {
        return Arrays.stream(choices)
                .map(choice ->
                        (double) Arrays.stream(values).filter(y -> y == choice).count() / values.length)
                .toArray();
    }

    /** Interpolated between the order statistics. It sorts the values. */
    private static double[] quantiles(double[] values) {
        Arrays.sort(values);
        return Arrays.stream(LEVELS)
                .map(level -> {
                    double at = level * (values.length - 1);
                    int k = (int) at;
                    return values.length < FEWEST_VALUES
                            ? Double.NaN
                            : values[k] + (at - k) * (values[k + 1] - values[k]);
                })
                .toArray();
    }
}
