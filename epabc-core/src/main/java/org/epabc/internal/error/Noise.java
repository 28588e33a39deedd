package org.epabc.internal.error;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.numerics.Vectors;

/**
 * Monte Carlo error, as replicate deviations of the global natural parameter and of the log evidence. Sites' rows are
 * added before they are squared, so that noise which sites share is counted in full. Immutable.
 */
public final class Noise {
    /** Deviations are scaled down by this before they are added to a natural parameter, to stay linear and proper. */
    private static final double STEP = 1e-4;

    private final ExponentialFamily family;
    private final double[][] rows;

    public Noise(ExponentialFamily family, double[][] rows) {
        this.family = family;
        this.rows = rows;
    }

    public static Noise unknown(ExponentialFamily family) {
        return new Noise(family, new double[0][]);
    }

    /** The noise in the sum of these estimates. */
    public static Noise of(ExponentialFamily family, List<SiteUpdater.Estimate> estimates) {
        int most = estimates.stream()
                .mapToInt(estimate -> estimate.noise().length)
                .reduce(SiteUpdater.REPLICATES, Math::max);
        double[][] rows = new double[most][family.size() + 1];
        for (SiteUpdater.Estimate estimate : estimates) {
            for (int r = 0; r < estimate.noise().length; r++) {
                rows[r] = Vectors.add(rows[r], 1, estimate.noise()[r]);
            }
        }
        return new Noise(family, rows);
    }

    public boolean isKnown() {
        return rows.length > 0;
    }

    /** {@code own * this + theirs * other}. */
    public Noise mix(double own, double theirs, Noise other) {
        double[][] mixed = new double[Math.max(rows.length, other.rows.length)][];
        Arrays.setAll(mixed, r -> Vectors.add(Vectors.scale(other.row(r), theirs), own, row(r)));
        return new Noise(family, mixed);
    }

    private double[] row(int r) {
        return r < rows.length ? rows[r] : new double[family.size() + 1];
    }

    /** The same noise after a linear map of natural parameters. */
    public Noise map(UnaryOperator<double[]> linear) {
        double[][] mapped = new double[rows.length][];
        for (int r = 0; r < rows.length; r++) {
            mapped[r] = Arrays.copyOf(linear.apply(Arrays.copyOf(rows[r], family.size())), family.size() + 1);
            mapped[r][family.size()] = rows[r][family.size()];
        }
        return new Noise(family, mapped);
    }

    public double[] ofMeans(double[] global) {
        double[] mean = family.mean(global);
        double[] squares = new double[mean.length];
        Arrays.fill(squares, isKnown() ? 0 : Double.NaN);
        for (double[] row : rows) {
            double[] nearby = Vectors.add(global, STEP, row);
            if (family.isProper(nearby)) {
                double[] gap = Vectors.add(family.mean(nearby), -1, mean);
                Arrays.setAll(squares, j -> squares[j] + gap[j] * gap[j]);
            } else {
                Arrays.fill(squares, Double.POSITIVE_INFINITY);
            }
        }
        return Arrays.stream(squares).map(square -> Math.sqrt(square) / STEP).toArray();
    }

    /** The largest error of a mean, in standard deviations. */
    public double relative(double[] global) {
        double[] errors = ofMeans(global);
        double[] sd = Vectors.sds(family.covariance(global));
        return IntStream.range(0, sd.length)
                .mapToDouble(j -> errors[j] / sd[j])
                .max()
                .orElseThrow();
    }

    public double ofEvidence() {
        return isKnown()
                ? Math.sqrt(Arrays.stream(rows)
                        .mapToDouble(row -> Math.pow(row[family.size()], 2))
                        .sum())
                : Double.NaN;
    }
}
