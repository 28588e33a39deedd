package org.epabc.internal.mixture;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.epabc.internal.mixture.Mixture.Component;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.SmallMatrices;
import org.epabc.internal.numerics.Vectors;

/** Fits mixtures to one weighted sample by EM. The points are held in columns, so that all the work is in a few short loops. */
final class MixtureFit {
    private static final int FEWEST_STEPS = 2;
    private static final int MOST_STEPS = 12;

    /** EM ends when a step gains less log likelihood than this, for each number that it fits. */
    private static final double SETTLED = 0.1;

    private final double[][] columns;
    private final double[] weights;
    private final double size;
    private final double[][] gaps;

    MixtureFit(WeightedSample sample) {
        size = sample.effectiveSize();
        int kept = 0;
        for (double weight : sample.weights()) {
            kept += weight > 0 ? 1 : 0;
        }
        weights = new double[kept];
        columns = Vectors.zeros(sample.points()[0].length, kept);
        gaps = Vectors.zeros(columns.length, kept);
        for (int m = 0, at = 0; at < kept; m++) {
            if (sample.weights()[m] > 0) {
                for (int j = 0; j < columns.length; j++) {
                    columns[j][at] = sample.points()[m][j];
                }
                weights[at++] = sample.weights()[m];
            }
        }
    }

    Mixture from(Mixture start) {
        Mixture current = start;
        double before = Double.NEGATIVE_INFINITY;
        for (int step = 0; step < (start.size() == 1 ? 1 : MOST_STEPS); step++) {
            double[][] shares = logTerms(current);
            double now = share(shares);
            if (step > FEWEST_STEPS
                    && size * (now - before) < SETTLED * start.size() * (gaps.length + 1) * (gaps.length + 2) / 2) {
                break;
            }
            before = now;
            List<Component> next = new ArrayList<>();
            for (int k = 0; k < shares.length; k++) {
                double count = size * Vectors.sum(shares[k]);
                next.add(new Component(
                        (count + 1) / (size + shares.length),
                        fit(shares[k], start.components().get(k).normal())
                                .orElse(current.components().get(k).normal())));
            }
            current = new Mixture(next);
        }
        return current;
    }

    double meanLogDensity(Mixture mixture) {
        return share(logTerms(mixture));
    }

    /** Each point's squared distance from a Gaussian, in its standard deviations. */
    double[] squares(MultiNormal normal) {
        double[] squares = new double[weights.length];
        for (int i = 0; i < gaps.length; i++) {
            double[] row = normal.root()[i];
            shift(columns[i], normal.mean()[i], 1 / row[i], gaps[i]);
            for (int j = 0; j < i; j++) {
                addMultiple(gaps[i], -row[j] / row[i], gaps[j]);
            }
            addProducts(squares, gaps[i], gaps[i]);
        }
        return squares;
    }

    private double[][] logTerms(Mixture mixture) {
        double[][] terms = new double[mixture.size()][];
        for (int k = 0; k < terms.length; k++) {
            Component own = mixture.components().get(k);
            terms[k] = squares(own.normal());
            shift(terms[k], 2 * own.logHeight(), -0.5, terms[k]);
        }
        return terms;
    }

    /** Replaces the components' log terms by their shares of each point's weight, and returns the mean log density. */
    private double share(double[][] terms) {
        double[] top = terms[0].clone();
        for (double[] own : terms) {
            raise(top, own);
        }
        double[] sum = new double[top.length];
        for (double[] own : terms) {
            exponentiate(own, top);
            addMultiple(sum, 1, own);
        }
        double mean = Vectors.dot(weights, top) + invert(sum);
        for (int k = 0; k < terms.length; k++) {
            terms[k] = products(terms[k], sum);
        }
        return mean;
    }

    private Optional<MultiNormal> fit(double[] shares, MultiNormal start) {
        double total = Vectors.sum(shares);
        if (!(size * total > 1e-3)) {
            return Optional.empty();
        }
        double trust = size * total / (size * total + 2.0 * (gaps.length + 1));
        double[] mean = new double[gaps.length];
        double[][] covariance = SmallMatrices.scale(start.covariance(), 1 - trust);
        for (int i = 0; i < gaps.length; i++) {
            // The sum starts from a point, so that it loses no digits.
            shift(columns[i], columns[i][0], 1, gaps[i]);
            mean[i] = columns[i][0] + Vectors.dot(shares, gaps[i]) / total;
            shift(columns[i], mean[i], 1, gaps[i]);
            double[] weighted = products(shares, gaps[i]);
            for (int j = 0; j <= i; j++) {
                covariance[i][j] += trust * Vectors.dot(weighted, gaps[j]) / total;
            }
        }
        return MultiNormal.of(mean, covariance);
    }

    /** Replaces each density by the point's weight over it, and returns the mean of their logs. */
    private double invert(double[] densities) {
        double mean = 0;
        for (int m = 0; m < densities.length; m++) {
            mean += densities[m] == 1 ? 0 : weights[m] * Math.log(densities[m]);
            densities[m] = weights[m] / densities[m];
        }
        return mean;
    }

    private static void exponentiate(double[] logs, double[] top) {
        for (int m = 0; m < logs.length; m++) {
            logs[m] = logs[m] == top[m] ? 1 : logs[m] < top[m] - 20 ? 0 : Math.exp(logs[m] - top[m]);
        }
    }

    private static void raise(double[] top, double[] values) {
        for (int m = 0; m < top.length; m++) {
            top[m] = values[m] > top[m] ? values[m] : top[m];
        }
    }

    private static void shift(double[] values, double origin, double factor, double[] into) {
        for (int m = 0; m < values.length; m++) {
            into[m] = (values[m] - origin) * factor;
        }
    }

    private static void addMultiple(double[] sums, double factor, double[] terms) {
        for (int m = 0; m < sums.length; m++) {
            sums[m] += factor * terms[m];
        }
    }

    private static double[] products(double[] a, double[] b) {
        double[] products = new double[a.length];
        addProducts(products, a, b);
        return products;
    }

    private static void addProducts(double[] sums, double[] a, double[] b) {
        for (int m = 0; m < sums.length; m++) {
            sums[m] += a[m] * b[m];
        }
    }
}
