package org.epabc.extremes;

import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import org.epabc.api.Factor;
import org.epabc.api.Layout;

/**
 * Composite factors: a year's is the product of the bivariate densities of its pairs, on the unit Frechet scale.
 *
 * <p>With {@code a = 1 / y_j}, {@code b = 1 / y_k} and {@code q^2 = a^2 + b^2 - 2 rho a b}, the bivariate distribution
 * function is {@code exp(-(a + b + q) / 2)}. The density is that, times
 * {@code a^2 b^2 (q (q + a - rho b) (q + b - rho a) + 2 (1 - rho^2) a b) / (4 q^3)}.
 */
final class PairwiseLikelihood implements Likelihood {
    /** The table cannot tell a correlation from 1 beyond this, and at 1 there is no density. */
    private static final double HIGHEST_CORRELATION = 1 - 1e-12;

    private static final double LN_2 = StrictMath.log(2);
    private static final long EXPONENT = 0x7ffL << 52;
    private static final long ONE = Double.doubleToRawLongBits(1);

    private final Network network;

    /** The engine goes through all years at one parameter value, so each thread keeps its latest correlations. */
    private final Map<Thread, Correlations> latest = Collections.synchronizedMap(new java.util.WeakHashMap<>());

    PairwiseLikelihood(Network network) {
        this.network = network;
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

    private final class Correlations {
        private final Matern table = network.newTable();
        private final double[][] triangle = network.newTriangle();
        private final double[] theta = new double[2];

        double[][] at(double[] wanted) {
            if (!Arrays.equals(theta, wanted)) {
                table.set(wanted[0], wanted[1]);
                network.correlations(table, triangle);
                for (double[] row : triangle) {
                    for (int k = 0; k < row.length; k++) {
                        row[k] = Math.min(row[k], HIGHEST_CORRELATION);
                    }
                }
                System.arraycopy(wanted, 0, theta, 0, theta.length);
            }
            return triangle;
        }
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
            inverses = Arrays.stream(stations).mapToDouble(j -> 1 / field[j]).toArray();
            double perStation = 0;
            for (double a : inverses) {
                perStation += 2 * StrictMath.log(a) - a / 2 - LN_2;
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
            double[][] correlations = latest.computeIfAbsent(Thread.currentThread(), thread -> new Correlations())
                    .at(theta);
            double sum = constant;
            for (int j = 1; j < stations.length; j++) {
                sum += pairsBefore(j, correlations[stations[j]]);
            }
            return Double.isNaN(sum) ? Double.NEGATIVE_INFINITY : sum;
        }

        /** A log for each pair would cost more than all the rest, so exponents are added and mantissas multiplied. */
        private double pairsBefore(int j, double[] correlations) {
            double a = inverses[j];
            double sumOfQ = 0;
            double product = 1;
            long exponents = 0;
            for (int k = 0; k < j; k++) {
                double b = inverses[k];
                double rho = correlations[stations[k]];
                double cross = 2 * (1 - rho) * a * b;
                double square = (a - b) * (a - b) + cross;
                double q = Math.sqrt(square);
                double ratio = (q * (q + a - rho * b) * (q + b - rho * a) + cross * (1 + rho)) / (q * square);
                long bits = Double.doubleToRawLongBits(ratio);
                sumOfQ += q;
                exponents += (bits >> 52) - Double.MAX_EXPONENT;
                product *= Double.longBitsToDouble((bits & ~EXPONENT) | ONE);
                if (product > 0x1p500) {
                    product *= 0x1p-500;
                    exponents += 500;
                }
            }
            return org.apache.commons.math3.util.FastMath.log(product) + exponents * LN_2 - sumOfQ / 2;
        }
    }
}
