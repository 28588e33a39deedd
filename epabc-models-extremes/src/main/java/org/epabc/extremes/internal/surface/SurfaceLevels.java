package org.epabc.extremes.internal.surface;

import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.util.FastMath;
import org.epabc.extremes.internal.margins.Gev;

/**
 * Return levels of the last year at any place, with intervals. Their error has two parts: that of the coefficients, and
 * the place's own departure from the surfaces, which is taken to be like the gauges'.
 */
public final class SurfaceLevels {
    private static final double STEP = 1e-4;

    private final SurfaceFit fit;
    private final double[][] covariance;
    private final double[][] scatter;
    private final double reach;

    /** {@code coverage} is the intervals' level, such as 0.95. */
    public SurfaceLevels(SurfaceFit fit, double coverage) {
        this.fit = fit;
        covariance = fit.covariance().getData();
        scatter = new Departures(fit).scatter().getData();
        reach = new TDistribution(null, fit.replicates() - 1).inverseCumulativeProbability((1 + coverage) / 2);
    }

    /** The lower bound, the estimate and the upper bound of the level with this unit Frechet value. */
    public double[] at(int place, double frechet) {
        double year = fit.covariates().lastYear();
        Gev law = fit.law(place, year);
        double growth = new Gev(0, 1, law.shape()).fromFrechet(frechet);
        double byShape = (new Gev(0, 1, law.shape() + STEP).fromFrechet(frechet) - growth) / STEP;
        double[] gradient = {1, growth, law.scale() * byShape};
        double[] moves = covariances(fit.covariates().row(place, year), gradient);
        double[] own = {scatter[0][0] + scatter[0][1] * growth, scatter[1][0] + scatter[1][1] * growth};
        if (own[0] + own[1] * growth > 0) {
            moves[0] += law.scale() * law.scale() * own[0];
            moves[1] += law.scale() * law.scale() * own[1];
        }
        double sd = Math.sqrt(moves[0] + moves[1] * growth + moves[2] * gradient[2]);
        return new double[] {
            moved(law, moves, -reach / sd).fromFrechet(frechet),
            law.fromFrechet(frechet),
            moved(law, moves, reach / sd).fromFrechet(frechet)
        };
    }

    /** The covariance of the level with each of the GEV's parameters. */
    private double[] covariances(double[] row, double[] gradient) {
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
}
