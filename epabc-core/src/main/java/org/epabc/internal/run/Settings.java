package org.epabc.internal.run;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.epabc.api.InputException;
import org.epabc.api.Range;
import org.jspecify.annotations.Nullable;

/**
 * The numbers and switches of a run, valid once built.
 *
 * @param givesUpdater whether the user chose an updater, which only counting uses
 * @param accuracy the Monte Carlo error allowed in each posterior mean, in posterior standard deviations
 * @param outliers the share of chunks that come from a uniform law
 * @param damping the paper's alpha, or null for the engine's choice
 * @param simulatorTimeout how long the engine waits for one batch of simulations, or null for ever
 * @param derived the arithmetic of each derived quantity, in order
 * @param forecast how many rows of each whole series to predict
 */
public record Settings(
        Epsilon epsilon,
        long seed,
        double accuracy,
        long maxSimulations,
        @Nullable Duration maxTime,
        int maxPasses,
        @Nullable Double damping,
        Norm norm,
        boolean scaleSummaries,
        boolean refine,
        Adjustment adjust,
        @Nullable Duration simulatorTimeout,
        Likelihood likelihood,
        boolean givesUpdater,
        double outliers,
        Gaps gaps,
        Map<String, String> derived,
        int forecast) {

    private static final int LONGEST_FORECAST = 1000;

    /** What an empty row means. */
    public enum Gaps {
        /** Nothing, unless the failures of the simulator could explain it. */
        AUTO,
        IGNORED,
        /** That the draw failed. */
        CENSORED
    }

    /** Where the adjustment of a composite likelihood takes the variance of the score from. */
    public enum Adjustment {
        /** Simulated, where the model plugs in estimates and no likelihood is counted; else none. */
        AUTO,
        NONE,
        /** Whole data sets, simulated from the fitted model. */
        SIMULATED,
        /** The sites, taken as independent replicates. */
        SITES;

        /** Whether the run falls short without an adjusted answer. */
        public boolean isAsked() {
            return this == SIMULATED || this == SITES;
        }
    }

    /** Refuses values that make no sense, by their run-file keys. */
    public Settings {
        derived = Collections.unmodifiableMap(new LinkedHashMap<>(derived));
        if (epsilon instanceof Epsilon.Fixed fixed) {
            require(Range.atLeast(0).contains(fixed.value()), "epsilon must be 0 or more", fixed.value());
        }
        if (epsilon instanceof Epsilon.Acceptance rule) {
            require(Range.open(0, 1).contains(rule.rate()), "epsilon.acceptance must lie in (0, 1)", rule.rate());
        }
        require(accuracy > 0 && accuracy <= 1, "accuracy must lie in (0, 1]", accuracy);
        require(outliers >= 0 && outliers <= 0.5, "outliers must lie in [0, 0.5]", outliers);
        require(
                forecast >= 0 && forecast <= LONGEST_FORECAST,
                "forecast must lie in [0, " + LONGEST_FORECAST + "]",
                forecast);
        require(maxSimulations > 0, "max-simulations must be at least 1", maxSimulations);
        require(maxPasses > 0, "max-passes must be at least 1", maxPasses);
        if (damping != null) {
            require(damping > 0 && damping <= 1, "damping must lie in (0, 1]", damping);
        }
        if (maxTime != null) {
            require(maxTime.compareTo(Duration.ZERO) > 0, "max-time must be positive", maxTime);
        }
        if (simulatorTimeout != null) {
            require(
                    simulatorTimeout.compareTo(Duration.ZERO) > 0,
                    "simulator-timeout must be positive",
                    simulatorTimeout);
        }
    }

    /** Whether the answer is to be that of the true likelihood, with no tolerance that the user has allowed. */
    public boolean aimsAtTrueLikelihood() {
        return epsilon instanceof Epsilon.Auto || (epsilon instanceof Epsilon.Fixed fixed && fixed.value() == 0);
    }

    public boolean givesEpsilon() {
        return !(epsilon instanceof Epsilon.Auto);
    }

    public boolean hasAcceptanceRule() {
        return epsilon instanceof Epsilon.Acceptance;
    }

    public static Builder builder() {
        return new Builder();
    }

    public Builder toBuilder() {
        return builder()
                .epsilon(epsilon)
                .seed(seed)
                .accuracy(accuracy)
                .maxSimulations(maxSimulations)
                .maxTime(maxTime)
                .maxPasses(maxPasses)
                .damping(damping)
                .norm(norm)
                .scaleSummaries(scaleSummaries)
                .refine(refine)
                .adjust(adjust)
                .simulatorTimeout(simulatorTimeout)
                .likelihood(likelihood)
                .givesUpdater(givesUpdater)
                .outliers(outliers)
                .gaps(gaps)
                .derived(derived)
                .forecast(forecast);
    }

    private static void require(boolean holds, String rule, Object value) {
        if (!holds) {
            throw new InputException(rule + ", not " + value + ".");
        }
    }

    /** Starts from the defaults. */
    public static final class Builder {
        private Epsilon epsilon = new Epsilon.Auto();
        private long seed = 1;
        private double accuracy = 0.1;
        private long maxSimulations = 10_000_000_000L;
        private @Nullable Duration maxTime;
        private int maxPasses = 300;
        private @Nullable Double damping;
        private Norm norm = Norm.EUCLIDEAN;
        private boolean scaleSummaries;
        private boolean refine;
        private Adjustment adjust = Adjustment.AUTO;
        private @Nullable Duration simulatorTimeout;

        private Likelihood likelihood = Likelihood.AUTO;
        private boolean givesUpdater;
        private double outliers;
        private Gaps gaps = Gaps.AUTO;
        private final Map<String, String> derived = new LinkedHashMap<>();

        private int forecast;

        private Builder() {}

        public Builder forecast(int rows) {
            forecast = rows;
            return this;
        }

        public Builder likelihood(Likelihood value) {
            likelihood = value;
            return this;
        }

        public Builder givesUpdater(boolean value) {
            givesUpdater = value;
            return this;
        }

        public Builder outliers(double value) {
            outliers = value;
            return this;
        }

        public Builder gaps(Gaps value) {
            gaps = value;
            return this;
        }

        /** Adds these quantities to any before. */
        public Builder derived(Map<String, String> more) {
            derived.putAll(more);
            return this;
        }

        public Builder epsilon(Epsilon value) {
            epsilon = value;
            return this;
        }

        public Builder seed(long value) {
            seed = value;
            return this;
        }

        public Builder accuracy(double value) {
            accuracy = value;
            return this;
        }

        public Builder maxSimulations(long value) {
            maxSimulations = value;
            return this;
        }

        public Builder maxTime(@Nullable Duration value) {
            maxTime = value;
            return this;
        }

        public Builder maxPasses(int value) {
            maxPasses = value;
            return this;
        }

        public Builder damping(@Nullable Double value) {
            damping = value;
            return this;
        }

        public Builder norm(Norm value) {
            norm = value;
            return this;
        }

        public Builder scaleSummaries(boolean value) {
            scaleSummaries = value;
            return this;
        }

        public Builder refine(boolean value) {
            refine = value;
            return this;
        }

        public Builder adjust(Adjustment value) {
            adjust = value;
            return this;
        }

        public Builder simulatorTimeout(@Nullable Duration value) {
            simulatorTimeout = value;
            return this;
        }

        public Settings build() {
            return new Settings(
                    epsilon,
                    seed,
                    accuracy,
                    maxSimulations,
                    maxTime,
                    maxPasses,
                    damping,
                    norm,
                    scaleSummaries,
                    refine,
                    adjust,
                    simulatorTimeout,
                    likelihood,
                    givesUpdater,
                    outliers,
                    gaps,
                    derived,
                    forecast);
        }
    }
}
