package org.epabc.extremes.internal.likelihood;

import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.epabc.api.Factor;
import org.epabc.api.Layout;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.network.CorrelationFamily;
import org.epabc.extremes.internal.network.Network;

/** Composite factors: a year's is the product of the bivariate densities of its pairs, on the unit Frechet scale. */
public final class PairwiseLikelihood implements YearFactors {
    private final Predicate<double[]> isValid;
    private final Supplier<PairwiseSum> sums;

    /** The terms of a pair's log density that hold one station's inverse value, and no parameter. */
    private final DoubleUnaryOperator stationTerm;

    /** The engine goes through many years at one parameter value, so each thread keeps its latest. */
    private final Map<Thread, Latest> latest = Collections.synchronizedMap(new WeakHashMap<>());

    private static final class Latest {
        final PairwiseSum sum;
        double[] theta = {};

        Latest(PairwiseSum sum) {
            this.sum = sum;
        }
    }

    private PairwiseLikelihood(
            Predicate<double[]> isValid, Supplier<PairwiseSum> sums, DoubleUnaryOperator stationTerm) {
        this.isValid = isValid;
        this.sums = sums;
        this.stationTerm = stationTerm;
    }

    public static PairwiseLikelihood schlather(
            Network network, CorrelationFamily family, Predicate<double[]> isValid, Kernel kernel) {
        return new PairwiseLikelihood(
                isValid,
                () -> new SchlatherPairs(network, family, kernel),
                a -> 2 * StrictMath.log(a) - a / 2 - StrictMath.log(2));
    }

    public static PairwiseLikelihood brownResnick(Network network, Predicate<double[]> isValid, Kernel kernel) {
        return new PairwiseLikelihood(
                isValid, () -> new BrownResnickPairs(network, kernel), a -> 2 * StrictMath.log(a));
    }

    public static PairwiseLikelihood extremalT(
            Network network, CorrelationFamily family, Predicate<double[]> isValid, Kernel kernel) {
        return new PairwiseLikelihood(
                isValid, () -> new ExtremalTPairs(network, family, kernel), a -> 2 * StrictMath.log(a));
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

        /** The terms of the log density that do not depend on the parameters. */
        private final double constant;

        Year(String label, int[] stations, double[] field) {
            this.label = label;
            this.stations = stations;
            inverses = new double[stations.length + Kernel.BATCH];
            double perStation = 0;
            for (int j = 0; j < stations.length; j++) {
                double a = 1 / field[stations[j]];
                inverses[j] = a;
                perStation += stationTerm.applyAsDouble(a);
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
            if (!isValid.test(theta)) {
                return Double.NEGATIVE_INFINITY;
            }
            Latest own = latest.computeIfAbsent(Thread.currentThread(), thread -> new Latest(sums.get()));
            if (!Arrays.equals(own.theta, theta)) {
                own.sum.set(theta);
                own.theta = theta.clone();
            }
            return constant + own.sum.over(stations, inverses);
        }
    }
}
