package org.epabc.emulator.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.epabc.api.Emulator;

/**
 * The regressors of some series side by side: the parameters, the present row's inputs, the last value that was seen, and
 * whether the row before lacks one. It stays on one thread.
 */
public final class Lags {
    private static final int CAPACITY = Emulator.Batch.CAPACITY;
    private static final int SAMPLED_SERIES = 4096;
    private static final int SAMPLED_ROWS = 8192;

    /** First rows have terms of their own, which a sample of long series would fit to a handful. */
    private static final double SAMPLED_STARTS = 512;

    /** The square of a larger number would soon overflow. */
    private static final double FARTHEST = 1e100;

    /** Small counts are skewed to the left on the scale of {@code log(y + 1)}, and their upper tail is then far too heavy. */
    private static final double COUNT_OFFSET = 4;

    private final Shape shape;
    private final double[][] regressors;
    private int size;

    /**
     * What is common to the series of one law.
     *
     * @param categories 0 unless the values are categories
     * @param inputs how many each row has
     * @param typical on the link's scale, what stands for the value before the first
     */
    public record Shape(Emulator.Kind kind, int categories, Link link, int parameters, int inputs, double typical) {
        public static Shape of(Emulator.Cases series) {
            Link plain = Link.of(series.kind(), series.support());
            Link link = series.kind() == Emulator.Kind.WHOLE ? plain.offset(COUNT_OFFSET) : plain;
            double[] firsts = Arrays.stream(series.values())
                    .limit(SAMPLED_SERIES)
                    .flatMapToDouble(own ->
                            Arrays.stream(own).filter(y -> !Double.isNaN(y)).limit(1))
                    .sorted()
                    .toArray();
            return new Shape(
                    series.kind(),
                    series.kind() == Emulator.Kind.CATEGORY
                            ? (int) series.support().high() + 1
                            : 0,
                    link,
                    series.parameters(),
                    (series.inputs()[0].length - series.parameters()) / series.values()[0].length,
                    link.apply(firsts[firsts.length / 2]));
        }

        /** The place of the first regressor that describes the last value. */
        public int lag() {
            return parameters + inputs;
        }

        /** The place of the last regressor, which marks that the row before has no value. */
        public int mark() {
            return lag() + Math.max(1, categories - 1);
        }

        /** Sets the parameters of some series in columns. */
        public void parametersOf(Emulator.Cases series, int[] some, double[][] into) {
            for (int b = 0; b < some.length; b++) {
                for (int j = 0; j < parameters; j++) {
                    into[j][b] = series.inputs()[some[b]][j];
                }
            }
        }

        /** Sets their inputs and values at a row. A series that has ended has no value. */
        public void rowOf(Emulator.Cases series, int[] some, int row, double[][] into, double[] values) {
            for (int b = 0; b < some.length; b++) {
                double[] own = series.values()[some[b]];
                values[b] = row < own.length ? own[row] : Double.NaN;
                for (int j = 0, at = parameters + Math.min(row, own.length - 1) * inputs; j < inputs; j++) {
                    into[j][b] = series.inputs()[some[b]][at + j];
                }
            }
        }
    }

    public Lags(Shape shape) {
        this.shape = shape;
        regressors = new double[shape.mark() + 1][CAPACITY];
    }

    /** Some rows of some series, as independent cases for a regression. */
    public static Emulator.Cases sample(Shape shape, Emulator.Cases series, RandomGenerator random) {
        int count = Math.min(SAMPLED_SERIES, series.values().length);
        int[] chosen = new int[count];
        Arrays.setAll(chosen, k -> (int) ((long) k * series.values().length / count));
        double share = (double) SAMPLED_ROWS
                / Arrays.stream(chosen)
                        .mapToLong(m -> Arrays.stream(series.values()[m])
                                .filter(y -> !Double.isNaN(y))
                                .count())
                        .sum();
        List<double[]> inputs = new ArrayList<>();
        List<double[]> found = new ArrayList<>();
        Lags lags = new Lags(shape);
        double[][] given = new double[shape.lag()][CAPACITY];
        double[] values = new double[CAPACITY];
        for (int from = 0; from < count; from += CAPACITY) {
            int[] some = Arrays.copyOfRange(chosen, from, Math.min(count, from + CAPACITY));
            shape.parametersOf(series, some, given);
            lags.start(given, some.length);
            int longest = longest(series, some);
            for (int row = 0; row < longest; row++) {
                shape.rowOf(series, some, row, given, values);
                double[][] columns = lags.at(given);
                for (int b = 0; b < some.length; b++) {
                    if (!Double.isNaN(values[b])
                            && random.nextDouble() < Math.max(share, row == 0 ? SAMPLED_STARTS / count : 0)) {
                        int lane = b;
                        inputs.add(Arrays.stream(columns)
                                .mapToDouble(column -> column[lane])
                                .toArray());
                        found.add(new double[] {bounded(values[b])});
                    }
                }
                lags.advance(values);
            }
        }
        return new Emulator.Cases(
                series.kind(),
                series.support(),
                shape.parameters(),
                inputs.toArray(double[][]::new),
                new int[inputs.size()],
                found.toArray(double[][]::new));
    }

    /** The length of the longest of some series. */
    public static int longest(Emulator.Cases series, int[] some) {
        return Arrays.stream(some).map(m -> series.values()[m].length).max().orElseThrow();
    }

    public void start(double[][] parameters, int count) {
        size = count;
        for (int j = 0; j < shape.parameters(); j++) {
            System.arraycopy(parameters[j], 0, regressors[j], 0, size);
        }
        for (int j = shape.lag(); j < shape.mark(); j++) {
            Arrays.fill(regressors[j], shape.categories() == 0 ? shape.typical() : 0);
        }
        Arrays.fill(regressors[shape.mark()], 1);
    }

    /** The regressors in columns. */
    public double[][] at(double[][] inputs) {
        for (int j = 0; j < shape.inputs(); j++) {
            for (int b = 0; b < size; b++) {
                regressors[shape.parameters() + j][b] = bounded(inputs[j][b]);
            }
        }
        return regressors;
    }

    /** The regressors in columns, with these values as the last that were seen. */
    public double[][] advance(double[] values) {
        double[] marks = regressors[shape.mark()];
        double[] lag = regressors[shape.lag()];
        for (int b = 0; b < size; b++) {
            boolean seen = !Double.isNaN(values[b]);
            marks[b] = seen ? 0 : 1;
            if (seen && shape.categories() == 0) {
                lag[b] = b > 0 && values[b] == values[b - 1]
                        ? lag[b - 1]
                        : bounded(shape.link().apply(values[b]));
            }
            for (int category = 1; category < shape.categories(); category++) {
                regressors[shape.lag() + category - 1][b] = values[b] == category ? 1 : 0;
            }
        }
        return regressors;
    }

    private static double bounded(double x) {
        return x > FARTHEST ? FARTHEST : x < -FARTHEST ? -FARTHEST : x;
    }
}
