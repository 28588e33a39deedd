package org.epabc.api;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Declares parameters and turns a table into factors, whose product is the likelihood or a composite likelihood. A
 * model opens no file of data. Its methods are called from one thread at a time, and {@link #factors} may be called for
 * many tables. Every {@code theta} is in natural units, in the order of {@link #parameters()}.
 */
public interface Model extends AutoCloseable {
    /** The parameters, in a fixed order. */
    List<Parameter> parameters();

    /**
     * The model for this table and for others with its labels. Override it if the parameters depend on the data, as a
     * regression's contrasts do. A run calls it once, before it reads the prior, and then uses and closes only the model
     * that is returned.
     *
     * @throws InputException if the model cannot have produced the data
     */
    default Model forData(Table data) {
        return this;
    }

    /**
     * The factors of the likelihood of {@code data}, one for each site. Equal data and random streams must give equal
     * factors, because a cluster's workers each call this for themselves.
     *
     * @throws InputException if the model cannot have produced the data
     */
    List<Factor> factors(Table data, Context context);

    /**
     * A whole data set from the joint law, in the form that {@link #factors} reads, or nothing if the model cannot make
     * one. Fitting does not need it; {@code simulate}, {@code calibrate} and the composite adjustment do.
     *
     * @param size how much to simulate where there is no table to imitate: rows, as a rule
     * @param like a table whose size, column names, covariates, starting values and gaps to keep, or null
     */
    default Optional<Table> simulate(double[] theta, int size, @Nullable Table like, RandomGenerator random) {
        return Optional.empty();
    }

    /**
     * What {@code epabc simulate} writes. Override it to add to {@link #simulate} what the data never observe, such as
     * places with no gauge.
     */
    default Optional<Table> predict(double[] theta, int size, @Nullable Table like, RandomGenerator random) {
        return simulate(theta, size, like, random);
    }

    /**
     * As {@link #predict}, for many data sets like one table, in which each row has a theta of its own. Override it where a
     * call of the simulator has a high fixed cost. By default it gives nothing, and the engine then calls {@code predict}
     * for each part of the table whose rows share a theta.
     *
     * @param thetas for each data set, the theta of each row. They must not be changed.
     * @param like a table in which the rows of each {@linkplain Table#groupedBy group} are next to one another
     */
    default Optional<List<Table>> predictAll(double[][][] thetas, Table like, RandomGenerator random) {
        return Optional.empty();
    }

    /**
     * Whether {@link #factors} estimates something from the whole table and then takes it as known, as fitted margins
     * are. A fit then carries that error into its adjusted answer, by making the factors of data sets from
     * {@link #simulate}.
     */
    default boolean plugsInEstimates() {
        return false;
    }

    /** The {@code size} of the data that {@code epabc init} simulates. Lower it if a fit of 100 takes more than seconds. */
    default int exampleSize() {
        return 100;
    }

    /** Checks of fit that are peculiar to this model, given draws from the posterior. The report plots them. */
    default List<Curve> checks(Table data, double[][] draws) {
        return List.of();
    }

    /**
     * Quantities that follow from the posterior, such as a risk, given draws from it. They join the result's notes, and
     * their values are of the kinds that {@link Context#note} takes. A run whose time is up does not ask for them.
     */
    default Map<String, Object> derivedQuantities(Table data, double[][] draws, RandomGenerator random) {
        return Map.of();
    }

    /** Releases whatever the simulators hold, such as processes. It may be called from any thread, and twice. */
    @Override
    default void close() {}

    /** What the engine offers while a model reads its data. */
    interface Context {
        /** A stream that follows from the run's seed. */
        RandomGenerator random();

        /** Adds a warning to the result. */
        void warn(Warning warning);

        /** Records a fact in the result. The value is a text, a number, a boolean, or a list or map of those. */
        void note(String key, Object value);

        /**
         * Offers the factor that an empty row would have had, whose observed values are not read. With {@code gaps: censored}
         * it stands for a draw that failed. {@link Factors} does this by itself.
         */
        default void empty(Factor factor) {}
    }

    /**
     * Observed points beside a fitted curve with a 95% band.
     *
     * @param observed rows of x and y
     * @param fitted rows of x, lower bound, median and upper bound, by rising x
     */
    record Curve(String title, String xLabel, String yLabel, double[][] observed, double[][] fitted) {}
}
