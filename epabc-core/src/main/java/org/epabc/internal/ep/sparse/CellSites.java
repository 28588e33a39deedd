package org.epabc.internal.ep.sparse;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.SmallMatrices;
import org.epabc.internal.numerics.Tempering;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;
import org.epabc.internal.random.Streams;
import org.jspecify.annotations.Nullable;

/**
 * The sites of one cell, with the points that they share. The sites are functions of {@code z}, for
 * {@code eta = origin + map z}, in which those points are standard normal. So moments lose no digits.
 */
final class CellSites {
    /** The share of its points that a hybrid must leave a weight. */
    private static final double KEPT = 0.3;

    /** The points are placed anew when the marginal has moved from them by this divergence, times the root of its dimension. */
    private static final double MOVED = 0.15;

    private static final double FEW_CELLS = 100;

    /** A change of the log factors from their tangent that counts as much as a move of one sd. */
    private static final double SLIGHT_BEND = 0.05;

    /** Points whose log weight lies below this must not steer a trend. */
    private static final double NEGLIGIBLE = -8;

    private final double[][] standard;
    private final QuadraticFit fit;
    private final long key;
    private Quadratic[] sites;
    private double[] origin;
    private double[][] map;
    private double[][] inverse;
    private @Nullable MultiNormal placedAt;

    /** About what power of the factors the sites have taken in so far. */
    private double held;

    /** By site and point. NaN marks a point outside the constraints. */
    private double[][] logs = new double[0][];

    CellSites(int sites, QuadraticFit fit, long key) {
        this.fit = fit;
        standard = fit.points();
        this.key = key;
        int dimension = standard[0].length;
        this.sites = new Quadratic[sites];
        Arrays.fill(this.sites, Quadratic.zero(dimension));
        origin = new double[dimension];
        map = reflection(new double[dimension]);
        inverse = map;
    }

    /** Multiplies the sites by a factor, shares their sum among this many, and forgets the factors' values. */
    void reset(double factor, int count) {
        held *= factor;
        Quadratic zero = Quadratic.zero(origin.length);
        if (count == sites.length) {
            Arrays.setAll(sites, i -> zero.plus(factor, sites[i]));
        } else {
            Quadratic share = zero.plus(factor / count, sum(sites));
            sites = new Quadratic[count];
            Arrays.fill(sites, share);
        }
        placedAt = null;
    }

    /** Shares a function of {@code eta - centre} among the sites. */
    void set(Quadratic total, double[] centre) {
        origin = centre;
        map = reflection(new double[centre.length]);
        inverse = map;
        Arrays.fill(sites, Quadratic.zero(centre.length).plus(1.0 / sites.length, total));
        placedAt = null;
    }

    /** Drops the points, whose values are no longer the factors'. */
    void forget() {
        placedAt = null;
    }

    /** Weighting points that lie off centre leaves an error that all cells share, so the more cells, the sooner. */
    boolean needsPoints(MultiNormal marginal, int cells) {
        return placedAt == null
                || !(marginal.divergenceFrom(placedAt) < MOVED * Math.sqrt(origin.length) / (1 + cells / FEW_CELLS));
    }

    /** Places the points a little wider than the marginal. Each cell reflects them in a plane of its own, so that errors do not add up. */
    void place(MultiNormal marginal) {
        int dimension = origin.length;
        MultiNormal wider = marginal.widened(1 + Math.sqrt(0.5 / dimension));
        double[][] turn = reflection(Streams.open(key).doubles(dimension, -1, 1).toArray());
        double[][] next = SmallMatrices.times(wider.root(), turn);
        double[] shift = SmallMatrices.times(inverse, Vectors.add(marginal.mean(), -1, origin));
        double[][] change = SmallMatrices.times(inverse, next);
        for (int i = 0; i < sites.length; i++) {
            sites[i] = sites[i].in(shift, change);
        }
        origin = marginal.mean();
        map = next;
        inverse = SmallMatrices.times(turn, SmallMatrices.invertLower(wider.root()));
        placedAt = marginal;
    }

    double[][] points() {
        double[][] points = new double[standard.length][];
        for (int m = 0; m < points.length; m++) {
            points[m] = Vectors.add(origin, 1, SmallMatrices.times(map, standard[m]));
        }
        return points;
    }

    void setLogs(double[][] values) {
        logs = values;
    }

    /**
     * What an undamped update adds to each site: the hybrid's natural parameter less the marginal's. Both are weighted over
     * the same points, whose own error then cancels.
     *
     * @param power that of the factors
     */
    Update update(MultiNormal marginal, double power) {
        double[] base = weights(marginal, logs[0]);
        Optional<Quadratic> reference = MultiNormal.fit(standard, base).map(Quadratic::of);
        Quadratic[] changes = new Quadratic[sites.length];
        boolean partial = false;
        double gain = 0;
        double[] ratio = new double[standard.length];
        for (int i = 0; i < sites.length; i++) {
            for (int m = 0; m < ratio.length; m++) {
                ratio[m] = power * logs[i][m] - sites[i].at(standard[m]);
            }
            double flattened = Tempering.flatten(ratio, KEPT);
            partial |= Double.isNaN(flattened);
            gain += Double.isNaN(flattened) ? 0 : flattened * (power - held) / sites.length;
            changes[i] = change(base, ratio, reference);
        }
        return new Update(changes, gain, partial);
    }

    /** {@code gain} is the power of the factors that it adds. {@code isBlind} says that some factor is zero at all points. */
    record Update(Quadratic[] changes, double gain, boolean isBlind) {}

    /** An update that leaves the sum of the sites concave, if it was so before. */
    Update concave(Update update, MultiNormal marginal) {
        Quadratic lack = lack(sum(sites).plus(1, sum(update.changes())), marginal);
        return new Update(
                Arrays.stream(update.changes())
                        .map(change -> change.plus(1.0 / sites.length, lack))
                        .toArray(Quadratic[]::new),
                update.gain(),
                update.isBlind());
    }

    void makeConcave(MultiNormal marginal) {
        Quadratic lack = lack(sum(sites), marginal);
        Arrays.setAll(sites, i -> sites[i].plus(1.0 / sites.length, lack));
    }

    private Quadratic lack(Quadratic total, MultiNormal marginal) {
        return total.lackOfConcavity(SmallMatrices.times(inverse, Vectors.add(marginal.mean(), -1, origin)));
    }

    void apply(Update update, double alpha) {
        held += alpha * update.gain();
        for (int i = 0; i < sites.length; i++) {
            sites[i] = sites[i].plus(alpha, update.changes()[i]);
        }
    }

    /** What a small change of the cell's log likelihood at its points adds to the sum of the sites. */
    Update response(MultiNormal marginal, double[] change) {
        double[] base = weights(marginal, change);
        return new Update(
                new Quadratic[] {
                    difference(base, change, MultiNormal.fit(standard, base).map(Quadratic::of))
                },
                0,
                false);
    }

    /** The mean under the marginal of values at the points. */
    double mean(MultiNormal marginal, double[] values) {
        double[] base = weights(marginal, values);
        double sum = 0;
        for (int m = 0; m < base.length; m++) {
            sum += base[m] > 0 ? base[m] * values[m] : 0;
        }
        return sum / Arrays.stream(base).sum();
    }

    /**
     * The squared distance of an eta from a marginal, in its sds. Thousands of cells make those very small for what they share,
     * so a move counts for less where this cell's factors hardly bend over it.
     */
    ToDoubleFunction<double[]> squaresFrom(MultiNormal marginal) {
        double[][] q = total(origin).q();
        return eta -> {
            double bend = 0;
            for (int j = 0; j < eta.length; j++) {
                bend += Math.abs(q[j][j]) / held * Math.pow(eta[j] - marginal.mean()[j], 2) / SLIGHT_BEND;
            }
            double squares = marginal.squares(eta, new double[eta.length]);
            // Before any update the bend is NaN.
            return bend < squares ? bend : squares;
        };
    }

    /** That of a new marginal from the old, with the move of its mean counted as {@link #squaresFrom} does. */
    double divergence(MultiNormal now, MultiNormal before) {
        return new MultiNormal(before.mean(), now.root()).divergenceFrom(before)
                + squaresFrom(before).applyAsDouble(now.mean()) / 2;
    }

    /** The sum of the sites, as a function of {@code eta - centre}. */
    Quadratic total(double[] centre) {
        return about(sites, centre);
    }

    Quadratic about(Quadratic[] terms, double[] centre) {
        return sum(terms).in(SmallMatrices.times(inverse, Vectors.add(centre, -1, origin)), inverse);
    }

    /**
     * The quadratic part of a ratio is taken exactly, and the points weigh only what it leaves. Otherwise a large change in
     * a group's own direction leaks into the shared ones, where thousands of groups add it up.
     */
    private Quadratic change(double[] base, double[] logRatio, Optional<Quadratic> reference) {
        return fit.trend(Arrays.stream(logRatio)
                        .map(log -> Math.max(log, NEGLIGIBLE))
                        .toArray())
                .flatMap(trend -> tilted(
                                base,
                                Arrays.stream(standard).mapToDouble(trend::at).toArray())
                        .flatMap(own -> tilted(base, logRatio)
                                .map(hybrid -> hybrid.plus(-1, own).plus(1, trend))))
                .orElseGet(() -> difference(base, logRatio, reference));
    }

    private Quadratic difference(double[] base, double[] logRatio, Optional<Quadratic> reference) {
        return tilted(base, logRatio)
                .flatMap(hybrid -> reference.map(own -> hybrid.plus(-1, own)))
                .orElseGet(() -> Quadratic.zero(origin.length));
    }

    private Optional<Quadratic> tilted(double[] base, double[] logRatio) {
        double[] weights = new double[base.length];
        for (int m = 0; m < weights.length; m++) {
            weights[m] = base[m] > 0 ? base[m] * Math.exp(logRatio[m]) : 0;
        }
        return MultiNormal.fit(standard, weights).map(Quadratic::of);
    }

    /** The weights that make the points a sample of the marginal, without those where {@code values} is NaN. */
    private double[] weights(MultiNormal marginal, double[] values) {
        Quadratic own = Quadratic.of(new MultiNormal(new double[origin.length], marginal.root()))
                .in(Vectors.add(origin, -1, marginal.mean()), map);
        double[] logWeights = new double[standard.length];
        for (int m = 0; m < logWeights.length; m++) {
            logWeights[m] = Double.isNaN(values[m])
                    ? Double.NEGATIVE_INFINITY
                    : own.at(standard[m]) + Vectors.dot(standard[m], standard[m]) / 2;
        }
        return Weights.of(logWeights).values();
    }

    private Quadratic sum(Quadratic[] terms) {
        Quadratic sum = terms[0];
        for (int i = 1; i < terms.length; i++) {
            sum = sum.plus(1, terms[i]);
        }
        return sum;
    }

    /** The reflection in the plane with this normal, or the identity if that is 0. */
    private static double[][] reflection(double[] normal) {
        double length = Vectors.dot(normal, normal);
        double[][] matrix = new double[normal.length][];
        for (int i = 0; i < normal.length; i++) {
            matrix[i] = Vectors.scale(normal, length == 0 ? 0 : -2 * normal[i] / length);
            matrix[i][i]++;
        }
        return matrix;
    }
}
