package org.epabc.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the usual kinds of factor from columns of a table. Immutable. A model's {@link Model#factors} is often one line:
 *
 * <pre>{@code
 * return Factors.of(data, context).iid((theta, random) -> random.nextGaussian(theta[0], theta[1]));
 * }</pre>
 *
 * <p>A law comes in two forms. The short one draws one number. The long one is a {@link Simulator}, which can draw
 * several and does the work that depends on {@code theta} alone once for many draws. Factors with the same law and an
 * equal condition get equal simulators, so they share their simulations.
 *
 * <p>A missing row is left out, as is a row whose condition is missing, and a {@code missing-values} warning counts
 * them. A chunk that is missing in part is matched on the rest. Every builder throws {@link InputException} if no factor
 * remains. No series and no block runs from one {@linkplain Table#groupedBy group} into the next.
 */
public final class Factors {
    /** The option {@code column}, which {@link #column(Table, Options)} reads. */
    public static final Option COLUMN = Option.of(
                    "column", Option.Type.TEXT, "The column to fit; may be left out where only one can be meant")
            .optional();

    private final Observations observations;
    private final Model.Context context;
    private final SummaryStatistic.Factory summary;
    private final boolean composite;
    private final @Nullable IntFunction<LogDensity> densities;

    private Factors(
            Observations observations,
            Model.Context context,
            SummaryStatistic.Factory summary,
            boolean composite,
            @Nullable IntFunction<LogDensity> densities) {
        this.densities = densities;
        this.observations = observations;
        this.context = context;
        this.summary = summary;
        this.composite = composite;
    }

    /**
     * Starts from the named columns, whose cells in one row make one observation. With no name, the column is
     * {@link #column(Table)}.
     *
     * @throws InputException if a column is absent or a cell is no number
     */
    public static Factors of(Table data, Model.Context context, String... columns) {
        List<String> names = columns.length == 0 ? List.of(column(data)) : List.of(columns);
        return new Factors(new Observations(data, names), context, SummaryStatistic::identity, false, null);
    }

    /**
     * The only column that can be meant. Columns that label the rows (year, date, time, an index)
     * and columns without any number are passed over.
     *
     * @throws InputException if there is none, or several
     */
    public static String column(Table data) {
        return data.soleColumn();
    }

    /** The column that the option {@link #COLUMN} names or, where it is left out, {@link #column(Table)}. */
    public static String column(Table data, Options options) {
        return options.has(COLUMN.name()) ? options.text(COLUMN.name()) : column(data);
    }

    /**
     * Each row's place in the series, from 0. It rises by one a row, and by more where a numeric {@code year} or
     * {@code time} column skips some of its usual steps, and where a {@linkplain Table#groupedBy group} starts.
     *
     * @throws InputException if that column, or one of dates, shows the rows to be out of order
     */
    public static int[] times(Table data) {
        return Clock.of(data).times();
    }

    /** As {@link #times(Table)}, and warns if the rows may not be one unbroken series. */
    public int[] times() {
        return observations.times(context);
    }

    /** A simulator of chunks of {@code length} numbers, from a lambda, which cannot state its length itself. */
    public static Simulator ofLength(int length, Simulator lambda) {
        return new Laws.Sized(length, lambda);
    }

    /** Builds factors that are matched on this summary, not on the observations themselves. */
    public Factors summary(SummaryStatistic.Factory factory) {
        return new Factors(observations, context, factory, composite, densities);
    }

    /**
     * Builds factors that are marked as part of a composite likelihood: {@code composite().conditional(...)} for full
     * conditionals, {@code composite().iid(...)} for the margins of dependent rows.
     */
    public Factors composite() {
        return new Factors(observations, context, summary, true, densities);
    }

    /**
     * Builds factors of one row that offer their density beside their simulator, for {@code likelihood: known}.
     *
     * @param ofRow gives the density of a row, by its number. That is passed NaN for a value that is missing.
     */
    public Factors withDensity(IntFunction<LogDensity> ofRow) {
        return new Factors(observations, context, summary, composite, ofRow);
    }

    /** One factor for each row, {@code y_i ~ f(. | theta)}. */
    public List<Factor> iid(Draw law) {
        return iid(new Laws.Repeated(law));
    }

    /** As {@link #iid(Draw)}, with a simulator. */
    public List<Factor> iid(Simulator law) {
        return byRow(row -> true, row -> chunk(row, law));
    }

    /**
     * One factor for each row but the first, {@code y_t ~ f(. | y_(t-1), theta)}. The law is given the previous row. The
     * row after a gap, be it a missing value or a jump in {@link #times}, has no factor: the series starts anew there.
     */
    public List<Factor> markov(ConditionalDraw law) {
        return markov(new Laws.RepeatedGiven(law));
    }

    /** As {@link #markov(ConditionalDraw)}, with a simulator for each previous row. */
    public List<Factor> markov(Conditional law) {
        int[] times = times();
        return byRow(
                row -> !observations.table().startsSeries(row),
                row -> times[row] == times[row - 1] + 1 ? given(row, observations.row(row - 1), law) : null);
    }

    /**
     * One factor for each row, {@code y_i ~ f(. | c_i, theta)}.
     *
     * @param condition gives {@code c_i} for a row: covariates, neighbours, or the row's own number if the law depends on
     *     the whole past. NaN in it marks it as missing. Null marks a row that is meant to have no factor.
     */
    public List<Factor> conditional(IntFunction<double @Nullable []> condition, ConditionalDraw law) {
        return conditional(condition, new Laws.RepeatedGiven(law));
    }

    /** As {@link #conditional(IntFunction, ConditionalDraw)}, with a simulator for each condition. */
    public List<Factor> conditional(IntFunction<double @Nullable []> condition, Conditional law) {
        return byRow(row -> condition.apply(row) != null, row -> given(row, condition.apply(row), law));
    }

    /**
     * A marginal composite likelihood: one factor for each disjoint block of {@code size} successive rows. The law draws
     * a whole block, row after row. A short last block is left out. A gap keeps its place in its block.
     */
    public List<Factor> blocks(int size, Simulator law) {
        if (size < 1) {
            throw new IllegalArgumentException("a block needs at least one row, not " + size);
        }
        List<Factor> factors = new ArrayList<>();
        for (Observations.Block block : observations.blocks(size, times())) {
            factors.add(
                    new Chunk(block.label(), block.first(), block.last(), block.values(), law, summary, true, null));
        }
        return observations.account(factors, 0, context);
    }

    /**
     * One factor for each row, {@code y_t ~ f(. | y_1 .. y_(t-1), theta)}, for a law that draws a whole series at once, as
     * one with a hidden state does. Each group is one series. It runs on unseen through missing values and jumps in
     * {@link #times}. The likelihood is always learned, from the rows themselves.
     */
    public List<Factor> series(Series law) {
        return series(row -> new double[0], law);
    }

    /**
     * As {@link #series(Series)}, with covariates for each row. None may be missing, and each row is then one step. Rows
     * that are empty at the end of a series are no gaps: they hold the covariates of a forecast.
     */
    public List<Factor> series(IntFunction<double[]> covariates, Series law) {
        Table data = observations.table();
        Simulator[] simulators = WholeSeries.of(data, observations.row(0).length, times(), covariates, law);
        List<Factor> factors = IntStream.range(0, data.rows())
                .filter(observations::isPresent)
                .mapToObj(row -> chunk(row, simulators[row]))
                .toList();
        return observations.account(factors, 0, observations.emptyAtEnds(), context);
    }

    /** One factor of known density for each complete row. Join the list to one of simulated factors to mix the two. */
    public List<Factor> density(LogDensity law) {
        return byRow(row -> true, row -> {
            double[] y = observations.row(row);
            return hasGap(y) ? null : new Known(observations.table().label(row), row, y, law, composite);
        });
    }

    private List<Factor> byRow(IntPredicate wanted, IntFunction<@Nullable Factor> build) {
        List<Factor> factors = new ArrayList<>();
        int lost = 0;
        // The first rows of a group lack a past, and are no missing values.
        boolean opening = false;
        for (int row = 0; row < observations.table().rows(); row++) {
            opening = (opening || observations.startsGroup(row)) && observations.isComplete(row);
            if (!observations.isPresent(row)) {
                offerEmpty(row, wanted, build);
                continue;
            }
            if (!wanted.test(row)) {
                continue;
            }
            Factor factor = build.apply(row);
            if (factor != null) {
                factors.add(factor);
                opening = false;
            } else if (!opening) {
                lost++;
            }
        }
        return observations.account(factors, lost, context);
    }

    private @Nullable Factor given(int row, double @Nullable [] condition, Conditional law) {
        return condition == null || hasGap(condition) ? null : chunk(row, Laws.Given.of(law, condition));
    }

    private void offerEmpty(int row, IntPredicate wanted, IntFunction<@Nullable Factor> build) {
        Factor factor;
        try {
            factor = wanted.test(row) ? build.apply(row) : null;
        } catch (RuntimeException noCondition) {
            // A model need not be able to say what an empty row is conditioned on.
            return;
        }
        if (factor != null) {
            context.empty(factor);
        }
    }

    private Factor chunk(int row, Simulator simulator) {
        double[] values = observations.row(row);
        return new Chunk(
                observations.table().label(row),
                row,
                row,
                observations.isPresent(row) ? values : new double[values.length],
                simulator,
                summary,
                composite,
                densities == null ? null : densities.apply(row));
    }

    private static boolean hasGap(double[] values) {
        return Arrays.stream(values).anyMatch(Double::isNaN);
    }

    /** Draws one number, using no randomness but {@code random}. It is called from many threads at once. */
    @FunctionalInterface
    public interface Draw {
        double draw(double[] theta, RandomGenerator random);
    }

    /** As {@link Draw}, given a condition, which it must not change. */
    @FunctionalInterface
    public interface ConditionalDraw {
        double draw(double[] theta, double[] given, RandomGenerator random);
    }

    /** The law of a chunk given a condition. Equal conditions must give the same law. */
    @FunctionalInterface
    public interface Conditional {
        Simulator given(double[] condition);

        /**
         * What a learned likelihood is told about a condition: numbers, as many for each condition, with which the law
         * changes smoothly. By default they are the condition itself. Give nothing where it is only a name, such as a
         * row's number.
         */
        default Optional<double[]> features(double[] condition) {
            return Optional.of(condition);
        }

        /**
         * As {@link Simulator#simulate}, with {@code conditions[m]} for {@code thetas[m]}. Override it where a call has
         * a high fixed cost.
         */
        default void simulate(
                double[][] conditions, double[][] thetas, int count, RandomGenerator random, double[] chunks) {
            int offset = 0;
            for (int m = 0; m < thetas.length; m++) {
                Simulator simulator = given(conditions[m].clone());
                double[] some = new double[count * simulator.length()];
                simulator.simulate(new double[][] {thetas[m]}, count, random, some);
                System.arraycopy(some, 0, chunks, offset, some.length);
                offset += some.length;
            }
        }
    }

    /** Draws a whole series, using no randomness but {@code random}. It is called from many threads at once. */
    @FunctionalInterface
    public interface Series {
        /**
         * Fills {@code rows} with one row after another. A series that holds NaN or an infinity counts as a failed draw. The
         * law of the first rows must not depend on how many follow.
         *
         * @param covariates an array for each step, which is empty if there are none. It must not be changed.
         */
        void draw(double[] theta, double[][] covariates, RandomGenerator random, double[] rows);

        /** Draws {@code series[m]} at {@code thetas[m]}. Override it where a call has a high fixed cost. */
        default void simulate(double[][] thetas, double[][] covariates, RandomGenerator random, double[][] series) {
            for (int m = 0; m < thetas.length; m++) {
                try {
                    draw(thetas[m], covariates, random, series[m]);
                } catch (SimulatorException e) {
                    throw e;
                } catch (RuntimeException | StackOverflowError | AssertionError | LinkageError e) {
                    throw new SimulatorException(e.toString(), thetas[m], e);
                }
            }
        }

        /** What a learned likelihood is told about one step's covariates, as in {@link Conditional#features}. */
        default double[] features(double[] covariates) {
            return covariates;
        }
    }

    /** {@code log f(y | theta)} for one row {@code y}. It is called from many threads at once and changes nothing. */
    @FunctionalInterface
    public interface LogDensity {
        double at(double[] theta, double[] y);
    }

    private record Chunk(
            String label,
            int firstRow,
            int lastRow,
            double[] values,
            Simulator simulator,
            SummaryStatistic.Factory factory,
            boolean isComposite,
            @Nullable LogDensity law)
            implements Factor.Simulated, Factor.OfRows {
        Chunk {
            if (simulator.length() != values.length) {
                throw new IllegalArgumentException("a chunk has " + values.length + " numbers, but its law draws "
                        + simulator.length() + "; see Factors.ofLength");
            }
        }

        @Override
        public double[] observed() {
            return values.clone();
        }

        @Override
        public SummaryStatistic summary() {
            return factory.create(layout());
        }

        @Override
        public Optional<Factor.Density> density() {
            return Optional.ofNullable(law).map(own -> new Known(label, firstRow, values, own, isComposite));
        }
    }

    private record Known(String label, int firstRow, double[] y, LogDensity law, boolean isComposite)
            implements Factor.Density, Factor.OfRows {
        @Override
        public int lastRow() {
            return firstRow;
        }

        @Override
        public double logDensity(double[] theta) {
            return law.at(theta, y);
        }
    }
}
