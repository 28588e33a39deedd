package org.epabc.extremes.internal.likelihood;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.epabc.api.Factor;
import org.epabc.api.Layout;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.network.Matern;
import org.epabc.extremes.internal.network.Network;

/**
 * Composite factors: a year's is the product of the bivariate densities of its pairs, on the unit Frechet scale.
 *
 * <p>With {@code a = 1 / y_j}, {@code b = 1 / y_k} and {@code q^2 = a^2 + b^2 - 2 rho a b}, the bivariate distribution
 * function is {@code exp(-(a + b + q) / 2)}. The density is that, times {@code a^2 b^2 / 4}, times the ratio
 * {@code (q (q + a - rho b) (q + b - rho a) + 2 (1 - rho^2) a b) / q^3}.
 */
public final class PairwiseLikelihood implements YearFactors {
    private final Network network;
    private final Kernel kernel;

    /** The engine goes through all years at one parameter value, so each thread keeps its latest correlations. */
    private final Map<Thread, PairwiseSum> sums = Collections.synchronizedMap(new WeakHashMap<>());

    public PairwiseLikelihood(Network network, Kernel kernel) {
        this.network = network;
        this.kernel = kernel;
    }

    @Override
    public String requirement() {
        return "2 observed stations";
    }

    @Override
    public Optional<Factor> factor(String label, double[] field) {
        int[] stations = Layout.of(field).observed();
        return stations.length < 2 ? Optional.empty() : Optional.of(new Year(label, stations, field));
    }

    private final class Year implements Factor.Density {
        private final String label;
        private final int[] stations;
        private final double[] inverses;

        /** The terms of the log density that do not depend on the correlation. */
        private final double constant;

        Year(String label, int[] stations, double[] field) {
            this.label = label;
            this.stations = stations;
            inverses = new double[stations.length + kernel.lanes()];
            double perStation = 0;
            for (int j = 0; j < stations.length; j++) {
                double a = 1 / field[stations[j]];
                inverses[j] = a;
                perStation += 2 * StrictMath.log(a) - a / 2 - StrictMath.log(2);
            }
            constant = (stations.length - 1) * perStation;
        }

        @Override
        public String label() {
            return label;
        }

        @Override
        public boolean isComposite() {
            return true;
        }

        @Override
        public double logDensity(double[] theta) {
            if (!Matern.accepts(theta)) {
                return Double.NEGATIVE_INFINITY;
            }
            PairwiseSum sum = sums.computeIfAbsent(Thread.currentThread(), thread -> new PairwiseSum(network, kernel));
            sum.set(theta[0], theta[1]);
            return constant + sum.over(stations, inverses);
        }
    }
}
