package org.epabc.extremes.internal.margins;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.FastMath;
import org.epabc.extremes.internal.sampler.GammaDraws;

/**
 * The posterior of one station's GEV law, under a prior that is flat in the location, the log of the scale and the shape.
 *
 * <p>With {@code d} a value's excess over the least, {@code x = log(1 + k d) / k} has Gumbel's law with some scale
 * {@code s}, and the shape is {@code k s}. Given {@code k} and {@code s}, the exponential of Gumbel's location over
 * {@code s} has a Gamma posterior. So a grid over two parameters is enough, and it never leaves the law's support.
 */
public final class MarginPosterior {
    private static final int BENDS = 41;
    private static final int SCALES = 15;

    /** Half the grid's width in each direction, times the root of the number of values. Each is about 5 sds. */
    private static final double BEND_REACH = 32;

    private static final double SCALE_REACH = 5;

    private final int size;
    private final double least;
    private final double[] bends;
    private final double[] scales;

    /** The sum of {@code exp(-x / s)} at each node. */
    private final double[] sums;

    private final double[] logWeights;

    /** The posterior around the maximum-likelihood law, or that of Gumbel's law if the shape is not free. */
    public MarginPosterior(double[] values, Gev fitted, boolean freeShape) {
        size = values.length;
        least = StatUtils.min(values);
        double span = StatUtils.max(values) - least;
        int nodes = (freeShape ? BENDS : 1) * SCALES;
        bends = new double[nodes];
        scales = new double[nodes];
        sums = new double[nodes];
        logWeights = new double[nodes];
        // The grid is even in log(1 + k span), which is free where k is bounded.
        double centre = fitted.shape() * FastMath.log(fitted.toFrechet(least + span) / fitted.toFrechet(least));
        for (int first = 0; first < nodes; first += SCALES) {
            double stretch = freeShape ? centre + offset(first / SCALES, BENDS, BEND_REACH) : 0;
            fillScales(first, values, FastMath.expm1(stretch) / span, stretch, freeShape);
        }
    }

    /** Equally likely laws. */
    public Gev[] draws(int count, RandomGenerator random) {
        WeightedChoice nodes = WeightedChoice.ofLogs(logWeights);
        GammaDraws gamma = new GammaDraws(size);
        Gev[] laws = new Gev[count];
        for (int i = 0; i < count; i++) {
            int node = nodes.at((i + 0.5) / count);
            double k = bends[node];
            double location = scales[node] * FastMath.log(gamma.next(random) / sums[node]);
            double growth = FastMath.expm1(k * location);
            laws[i] = new Gev(least + (k == 0 ? location : growth / k), scales[node] * (1 + growth), k * scales[node]);
        }
        return laws;
    }

    /** The predictive chance that a new value is at most {@code y}. Each node's Gamma posterior is integrated exactly. */
    public double chanceBelow(double y) {
        double largest = StatUtils.max(logWeights);
        double total = 0;
        double chance = 0;
        for (int node = 0; node < bends.length; node++) {
            double k = bends[node];
            double weight = FastMath.exp(logWeights[node] - largest);
            double x = k == 0 ? y - least : FastMath.log1p(Math.max(-1, k * (y - least))) / k;
            total += weight;
            chance += weight * FastMath.pow(1 + FastMath.exp(-x / scales[node]) / sums[node], -size);
        }
        return chance / total;
    }

    private void fillScales(int first, double[] values, double k, double stretch, boolean freeShape) {
        double[] x = Arrays.stream(values)
                .map(y -> k == 0 ? y - least : FastMath.log1p(k * (y - least)) / k)
                .toArray();
        double total = StatUtils.sum(x);
        double centre = gumbelScale(x, total / size);
        for (int node = first; node < first + SCALES; node++) {
            double s = centre * FastMath.exp(offset(node - first, SCALES, SCALE_REACH));
            for (double value : x) {
                sums[node] += FastMath.exp(-value / s);
            }
            bends[node] = k;
            scales[node] = s;
            // The location is integrated out, and a free shape brings the Jacobian s exp(stretch).
            double log = (freeShape ? 2 - size : 1 - size) * FastMath.log(s)
                    + stretch
                    - total * (1 / s + k)
                    - size * FastMath.log(sums[node]);
            logWeights[node] = Gev.allowsShape(k * s) && !Double.isNaN(log) ? log : Double.NEGATIVE_INFINITY;
        }
    }

    /** Near enough to the maximum of Gumbel's likelihood, by damped steps of its fixed-point equation. */
    private static double gumbelScale(double[] x, double mean) {
        double s = mean / 2;
        for (int step = 0; step < 4; step++) {
            double weights = 0;
            double weighted = 0;
            for (double value : x) {
                double weight = FastMath.exp(-value / s);
                weights += weight;
                weighted += weight * value;
            }
            s = (s + mean - weighted / weights) / 2;
        }
        return s;
    }

    private double offset(int node, int nodes, double reach) {
        return (2.0 * node / (nodes - 1) - 1) * reach / Math.sqrt(size);
    }
}
