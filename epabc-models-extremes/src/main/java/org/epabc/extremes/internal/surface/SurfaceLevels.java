package org.epabc.extremes.internal.surface;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.math3.util.MathArrays;
import org.epabc.extremes.internal.margins.Gev;
import org.epabc.extremes.internal.margins.GevRegression;

/**
 * Return levels of the last year at any place, with intervals. Their error has two parts: that of the coefficients, and
 * the place's own departure from the surfaces, which is taken to be like the gauges'.
 *
 * <p>A record that happens to lack large storms gives both a low level and a small sandwich error, so the sandwich alone
 * covers too seldom. The surfaces are therefore fitted again to records simulated from the fitted process. Those give the
 * bias, and the variance unless the sandwich's, which needs no true process, is larger.
 */
public final class SurfaceLevels {
    private static final int RECORDS = 100;
    private static final double STEP = 1e-4;

    private final SurfaceFit fit;
    private final double[][] sandwich;
    private final double[][] simulated;
    private final double[] unbiased;
    private final double[][] scatter;
    private final double reach;

    /**
     * Prepares intervals at a level such as 0.95.
     *
     * @param records draws unit Frechet fields at the gauges, one for each year and one after another
     */
    public SurfaceLevels(SurfaceFit fit, Supplier<double[]> records, double coverage) {
        this.fit = fit;
        sandwich = fit.covariance().getData();
        double[][] refits = Stream.generate(records)
                .limit(RECORDS)
                .map(fit::refit)
                .flatMap(Optional::stream)
                .toArray(double[][]::new);
        boolean enough = refits.length >= RECORDS / 2;
        simulated = enough ? new Covariance(refits).getCovarianceMatrix().getData() : sandwich;
        unbiased = enough
                ? MathArrays.ebeSubtract(
                        MathArrays.scale(2, fit.coefficients()),
                        MathArrays.scale(
                                1.0 / refits.length,
                                Arrays.stream(refits).reduce(MathArrays::ebeAdd).orElseThrow()))
                : fit.coefficients();
        scatter = new Departures(fit).scatter().getData();
        reach = new TDistribution(null, fit.replicates() - 1).inverseCumulativeProbability((1 + coverage) / 2);
    }

    /** The lower bound, the estimate and the upper bound of the level with this unit Frechet value. */
    public double[] at(int place, double frechet) {
        double year = fit.covariates().lastYear();
        double[] row = fit.covariates().row(place, year);
        Gev estimate = fit.law(place, year);
        Gev corrected = GevRegression.law(row, fit.covariates().owners(), unbiased);
        Gev law = corrected.scale() > 0 ? corrected : estimate;
        double growth = new Gev(0, 1, law.shape()).fromFrechet(frechet);
        double byShape = (new Gev(0, 1, law.shape() + STEP).fromFrechet(frechet) - growth) / STEP;
        double[] gradient = {1, growth, law.scale() * byShape};
        double[] first = covariances(row, sandwich, gradient);
        double[] second = covariances(row, simulated, gradient);
        double[] moves = dot(first, gradient) > dot(second, gradient) ? first : second;
        double[] own = {scatter[0][0] + scatter[0][1] * growth, scatter[1][0] + scatter[1][1] * growth, 0};
        if (dot(own, gradient) > 0) {
            moves = MathArrays.ebeAdd(moves, MathArrays.scale(law.scale() * law.scale(), own));
        }
        double sds = reach / Math.sqrt(dot(moves, gradient));
        double level = estimate.fromFrechet(frechet);
        return new double[] {
            Math.min(level, moved(law, moves, -sds).fromFrechet(frechet)),
            level,
            Math.max(level, moved(law, moves, sds).fromFrechet(frechet))
        };
    }

    /** The covariance of the level with each of the GEV's parameters. */
    private double[] covariances(double[] row, double[][] covariance, double[] gradient) {
        int[] owners = fit.covariates().owners();
        double[] moves = new double[3];
        for (int j = 0; j < row.length; j++) {
            for (int k = 0; k < row.length; k++) {
                moves[owners[j]] += row[j] * covariance[j][k] * row[k] * gradient[owners[k]];
            }
        }
        return moves;
    }

    /** A bound is the level of a law that has moved the likeliest way, so it has the skew that a level's error has. */
    private static Gev moved(Gev law, double[] moves, double times) {
        return new Gev(
                law.location() + times * moves[0],
                law.scale() * FastMath.exp(times * moves[1] / law.scale()),
                law.shape() + times * moves[2]);
    }

    private static double dot(double[] a, double[] b) {
        return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }
}
