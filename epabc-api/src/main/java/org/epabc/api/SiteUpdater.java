package org.epabc.api;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * Estimates hybrid moments (step 1 of Algorithm 1) for simulated factors. It changes no EP state: the engine applies
 * damping, keeps the approximation proper and sums the sites.
 *
 * <p>An updater is called from one thread. It draws nothing itself: simulations and random points come from
 * {@link Simulations}, which spreads them over threads or a cluster, counts them against the budget and checkpoints
 * them. What it returns must follow from its requests and those simulations alone, never from a clock.
 */
@FunctionalInterface
public interface SiteUpdater {
    /** The usual number of groups into which an updater divides its simulations, to measure its own error. */
    int REPLICATES = 32;

    /** Begins a series of passes. The engine begins anew when epsilon or the origin of the working scale changes. */
    Session start(ExponentialFamily family, Simulations simulations);

    /** A series of passes, between which simulations may be kept. */
    @FunctionalInterface
    interface Session {
        /** One estimate for each site of the request, in its order. */
        List<Estimate> estimate(Request request);

        /**
         * Whether a repeated request gets the same answer, from kept simulations. The engine then iterates to a fixed
         * point. Otherwise it takes the passes to be independent, and averages the last ones.
         */
        default boolean recycles() {
            return false;
        }

        /** What the request's sites miss of their factors, if kept simulations can tell. It simulates nothing. */
        default Optional<Residuals> residuals(Request request) {
            return Optional.empty();
        }
    }

    /**
     * The part of the posterior that the family cannot express, from which the engine warns of a poor approximation.
     *
     * @param weights importance weights that sum to 1 and make the points a sample from the global approximation
     * @param values at each point, the sum over sites of {@code hybrid / global - 1}, a ratio of normalised densities
     */
    record Residuals(double[][] points, double[] weights, double[] values) {}

    /** One block of sites, to be updated against the same global approximation. */
    interface Request {
        /** The sites, numbered as in {@link Simulations}. */
        int[] sites();

        /** The global natural parameter {@code lambda}, which is proper. */
        double[] global();

        /** The natural parameter {@code lambda_i} of a site. */
        double[] site(int site);

        /** A site's cavity, {@code lambda - lambda_i}, which may be improper. */
        default double[] cavity(int site) {
            double[] cavity = global().clone();
            double[] own = site(site);
            for (int j = 0; j < cavity.length; j++) {
                cavity[j] -= own[j];
            }
            return cavity;
        }

        /**
         * The Monte Carlo error to aim at for the whole pass, in posterior standard deviations. With {@code A_i}
         * acceptances at site {@code i} that error is about {@code sqrt(sum 1 / A_i)}.
         */
        double error();

        /** Whether this is an early pass, in which a site that is hard to match may be put off. */
        boolean isRough();

        /**
         * How much the answer moves for an error in the log likelihood at a point, up to a constant, if the engine has
         * found that some errors are much amplified. An updater may draw more where it is large.
         */
        default Optional<ToDoubleFunction<double[]>> importance() {
            return Optional.empty();
        }
    }

    /** What was learnt about one site. Immutable. */
    final class Estimate {
        private final double[] change;
        private final double logScale;
        private final double[][] noise;
        private final Acceptance acceptance;
        private final boolean partial;

        private Estimate(double[] change, double logScale, double[][] noise, Acceptance acceptance, boolean partial) {
            this.change = change;
            this.logScale = logScale;
            this.noise = noise;
            this.acceptance = acceptance;
            this.partial = partial;
        }

        /**
         * An estimate without Monte Carlo error.
         *
         * @param change {@code lambda(E_h t) - lambda}: what an undamped update adds to the site
         * @param logScale {@code log E_q[l_i(x) exp(-lambda_i' t(x))]} under the global approximation {@code q}, which is
         *     {@code log Z_i + phi(lambda - lambda_i) - phi(lambda)}; the evidence is made from it
         */
        public static Estimate of(double[] change, double logScale) {
            return new Estimate(change, logScale, new double[0][], Acceptance.NONE, false);
        }

        /** No estimate, for want of acceptances. The site keeps its value, and the run cannot converge on this pass. */
        public static Estimate putOff() {
            return of(new double[0], Double.NaN);
        }

        /**
         * This estimate with its Monte Carlo error, as {@link #REPLICATES} or more rows of zero mean. A row holds a
         * deviation of {@code change} and then one of {@code logScale}. The sum of the rows' outer products is the
         * error's covariance. Rows are added over sites, so sites that share simulations must group them alike.
         */
        public Estimate withNoise(double[][] rows) {
            return new Estimate(change, logScale, rows, acceptance, partial);
        }

        /** This estimate with the counts behind it. */
        public Estimate withAcceptance(Acceptance counts) {
            return new Estimate(change, logScale, noise, counts, partial);
        }

        /** This estimate, marked as only a step towards the hybrid. The run cannot converge on such a pass. */
        public Estimate asPartial() {
            return new Estimate(change, logScale, noise, acceptance, true);
        }

        public boolean isPartial() {
            return partial;
        }

        public boolean isPutOff() {
            return change.length == 0;
        }

        public double[] change() {
            return change;
        }

        public double logScale() {
            return logScale;
        }

        /** The rows of {@link #withNoise}, or none. */
        public double[][] noise() {
            return noise;
        }

        public Acceptance acceptance() {
            return acceptance;
        }
    }

    /**
     * How often a site was matched.
     *
     * @param nearest the smallest distance seen, or infinity
     */
    record Acceptance(long accepted, long simulated, double nearest) {
        /** Nothing simulated. */
        public static final Acceptance NONE = new Acceptance(0, 0, Double.POSITIVE_INFINITY);

        /** These counts and the other's together. */
        public Acceptance plus(Acceptance other) {
            return new Acceptance(
                    accepted + other.accepted, simulated + other.simulated, Math.min(nearest, other.nearest));
        }
    }
}
