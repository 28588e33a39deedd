package org.epabc.extremes.internal.surface;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.FastMath;
import org.epabc.extremes.internal.margins.Gev;
import org.epabc.extremes.internal.margins.GevDerivatives;

/**
 * How far each gauge's own location and scale lie from the surfaces, in units of its scale.
 *
 * <p>Each gauge has a score test for those two shifts. A year's score is taken net of what that year does to the surfaces,
 * and its variance comes from the years, so a wet year at all stations counts against none of them.
 */
public final class Departures {
    /** The chance that sound surfaces are said to miss any station at all. */
    private static final double FALSE_ALARM = 0.01;

    /** Keeps the test defined for a station that has a term of its own, and so a score of 0. */
    private static final double RIDGE = 1e-8;

    private final SurfaceFit fit;
    private final List<Sums> gauges;

    /** Over all gauges: the information on the shifts, the number of values, and the variance of one value's score. */
    private final double[][] information = new double[2][2];

    private final long values;
    private final RealMatrix pooled;

    /** One gauge's number of values, the square of its summed scores, and the sum of their squares. */
    private record Sums(long count, RealMatrix square, RealMatrix squares) {}

    public Departures(SurfaceFit fit) {
        this.fit = fit;
        gauges = fit.series().stream().map(this::sums).toList();
        values = gauges.stream().mapToLong(Sums::count).sum();
        pooled = total(gauge -> gauge.squares().subtract(gauge.square().scalarMultiply(1.0 / fit.replicates())))
                .scalarMultiply(1.0 / values);
    }

    /**
     * For a gauge by its place in the fit, the larger of two. Hotelling's test takes the gauge's own variance, which skewed
     * scores often understate. The chi-squared test takes that of all gauges, which is too small for an isolated one.
     */
    public double pValue(int gauge) {
        Sums own = gauges.get(gauge);
        int years = fit.replicates();
        double byOwn = FastMath.pow(Math.max(0, 1 - statistic(own, own.squares()) / years), (years - 2) / 2.0);
        return Math.max(byOwn, FastMath.exp(-statistic(own, pooled.scalarMultiply((double) own.count())) / 2));
    }

    public boolean isMissed(int gauge) {
        return pValue(gauge) * gauges.size() < FALSE_ALARM;
    }

    /** The covariance of the true shifts, by moments. It is noisy where they are small, and may then be indefinite. */
    RealMatrix scatter() {
        int fitted = (int) Arrays.stream(fit.covariates().owners())
                .filter(owner -> owner == 0)
                .count();
        RealMatrix inverse = MatrixUtils.inverse(MatrixUtils.createRealMatrix(information));
        RealMatrix excess = total(gauge ->
                gauge.square().subtract(gauge.squares()).scalarMultiply(1 / Math.max(1, gauge.count() - 1.0)));
        // The surfaces have absorbed a part of the shifts, and carry that part as an error of their own.
        double absorbed = (gauges.size() + fitted) / Math.max(1.0, gauges.size() - fitted);
        return inverse.multiply(excess).multiply(inverse).scalarMultiply(absorbed * values);
    }

    private RealMatrix total(Function<Sums, RealMatrix> term) {
        return gauges.stream().map(term).reduce(RealMatrix::add).orElseThrow();
    }

    private static double statistic(Sums gauge, RealMatrix variance) {
        RealMatrix ridge = MatrixUtils.createRealIdentityMatrix(2).scalarMultiply(RIDGE * gauge.count());
        return MatrixUtils.inverse(variance.add(ridge)).multiply(gauge.square()).getTrace();
    }

    private Sums sums(SurfaceFit.Series gauge) {
        RealMatrix scores = new Array2DRowRealMatrix(netScores(gauge), false);
        RealVector sum = new ArrayRealVector(
                new double[] {StatUtils.sum(scores.getColumn(0)), StatUtils.sum(scores.getColumn(1))});
        return new Sums(
                Arrays.stream(gauge.values()).filter(y -> !Double.isNaN(y)).count(),
                sum.outerProduct(sum),
                scores.transpose().multiply(scores));
    }

    private double[][] netScores(SurfaceFit.Series gauge) {
        int[] owners = fit.covariates().owners();
        double[][] scores = new double[fit.years().length][2];
        double[][] shared = new double[2][owners.length];
        GevDerivatives one = new GevDerivatives();
        for (int year = 0; year < scores.length; year++) {
            if (Double.isNaN(gauge.values()[year])) {
                continue;
            }
            double[] row = fit.covariates().row(gauge.place(), fit.years()[year]);
            Gev law = fit.law(gauge.place(), fit.years()[year]);
            one.at(gauge.values()[year], law.location(), law.scale(), law.shape());
            for (int a = 0; a < 2; a++) {
                scores[year][a] = law.scale() * one.gradient[a];
                information[a][0] += law.scale() * law.scale() * one.information[a][0];
                information[a][1] += law.scale() * law.scale() * one.information[a][1];
                for (int j = 0; j < owners.length; j++) {
                    shared[a][j] += law.scale() * one.information[a][owners[j]] * row[j];
                }
            }
        }
        for (int year = 0; year < scores.length; year++) {
            for (int a = 0; a < 2; a++) {
                for (int j = 0; j < owners.length; j++) {
                    scores[year][a] -= shared[a][j] * fit.influence(year)[j];
                }
            }
        }
        return scores;
    }
}
