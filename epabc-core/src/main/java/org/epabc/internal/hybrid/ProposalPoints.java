package org.epabc.internal.hybrid;

import java.util.Arrays;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;

/** Quasi-random points around one global approximation, which importance weights adapt to its neighbours. Immutable. */
public final class ProposalPoints {
    /** For every eight points, a ninth comes from a much wider member, so that no weight in the tails is large. */
    private static final int WIDE_EVERY = 9;

    private static final double WIDE_EXCESS = 5;

    private final ExponentialFamily family;
    private final double[][] points;

    /** By statistic and then by point, so that the loops over points are contiguous. */
    private final double[][] t;

    private final double[] logProposal;
    private final double freshSize;

    /** The size of a proposal with this many main points, a power of 2. */
    public static int sizeFor(int mainPoints) {
        return mainPoints / (WIDE_EVERY - 1) * WIDE_EVERY;
    }

    /** Places the unit points, as many as {@link #sizeFor} gives, somewhat wider than {@code global}. */
    public ProposalPoints(ExponentialFamily family, double[] global, double[][] unit) {
        this.family = family;
        double[] main = Vectors.scale(global, 1 / (1 + excess()));
        double[] wide = Vectors.scale(global, 1 / (1 + WIDE_EXCESS * excess()));
        ExponentialFamily.Transport toMain = family.transport(main);
        ExponentialFamily.Transport toWide = family.transport(wide);
        points = new double[unit.length][family.dimension()];
        t = new double[family.size()][unit.length];
        double[] statistics = new double[family.size()];
        int run = unit.length / SiteUpdater.REPLICATES;
        int mainRun = run - run / WIDE_EVERY;
        // Each member takes an unbroken stretch of the sequence, since only those are evenly spread.
        for (int m = 0, nextMain = 0, nextWide = mainRun * SiteUpdater.REPLICATES; m < unit.length; m++) {
            if (m % run < mainRun) {
                toMain.apply(unit[nextMain++], points[m]);
            } else {
                toWide.apply(unit[nextWide++], points[m]);
            }
            family.statistics(points[m], statistics);
            for (int j = 0; j < statistics.length; j++) {
                t[j][m] = statistics[j];
            }
        }
        logProposal = new double[unit.length];
        double[] logMain = logWeights(main);
        double[] logWide = logWeights(wide);
        double mainOffset = Math.log1p(-1.0 / WIDE_EVERY) - family.logPartition(main);
        double wideOffset = -Math.log(WIDE_EVERY) - family.logPartition(wide);
        Arrays.setAll(logProposal, m -> Vectors.logSum(logMain[m] + mainOffset, logWide[m] + wideOffset));
        freshSize = reach(global);
    }

    public int size() {
        return points.length;
    }

    public double[][] points() {
        return points;
    }

    /** The effective sample size for {@code global}, as a share of what new points would have. */
    public double fitness(double[] global) {
        return reach(global) / freshSize;
    }

    /**
     * {@code lambda' t(x) - log g(x)} at each point, with {@code g} the normalised proposal. Less {@code phi(lambda)} it
     * is the log weight of Algorithm 8; without that term it serves an improper cavity too.
     */
    public double[] logWeights(double[] lambda) {
        double[] logs = new double[size()];
        for (int j = 0; j < lambda.length; j++) {
            double[] column = t[j];
            double coefficient = lambda[j];
            for (int m = 0; m < logs.length; m++) {
                logs[m] += coefficient * column[m];
            }
        }
        for (int m = 0; m < logs.length; m++) {
            logs[m] -= logProposal[m];
        }
        return logs;
    }

    /** The sums of {@code t(x)} under weights. A replicate is a run of points, which is evenly spread by itself. */
    public Moments moments(Weights weights) {
        return moments(weights, 1);
    }

    /** The same with each replicate cut into 1, 2 or 4 groups, each with its share of the main and of the wide points. */
    public Moments moments(Weights weights, int cuts) {
        int run = size() / SiteUpdater.REPLICATES;
        int wide = run / WIDE_EVERY / cuts;
        int main = run / cuts - wide;
        double[][] sums = new double[cuts * SiteUpdater.REPLICATES][t.length + 1];
        for (int group = 0; group < sums.length; group++) {
            int start = group % SiteUpdater.REPLICATES * run;
            int cut = group / SiteUpdater.REPLICATES;
            add(weights.values(), start + cut * main, main, sums[group]);
            add(weights.values(), start + cuts * main + cut * wide, wide, sums[group]);
        }
        return new Moments(sums, weights.logUnit());
    }

    private void add(double[] weights, int from, int count, double[] sums) {
        for (int j = 0; j < t.length; j++) {
            sums[j] += dot(weights, t[j], from, from + count);
        }
        double total = 0;
        for (int m = from; m < from + count; m++) {
            total += weights[m];
        }
        sums[t.length] += total;
    }

    /** The share by which the variance exceeds the approximation's. It falls as weights get costlier with dimension. */
    private double excess() {
        return Math.sqrt(2.0 / family.dimension());
    }

    /** Judged for a widened approximation, because the plain size even rises as the approximation outgrows the points. */
    private double reach(double[] global) {
        return Weights.of(logWeights(Vectors.scale(global, 1 / (1 + excess())))).effectiveSize();
    }

    /** Four running sums keep the processor's adders busy. */
    private static double dot(double[] a, double[] b, int from, int to) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int m = from;
        for (; m + 3 < to; m += 4) {
            s0 += a[m] * b[m];
            s1 += a[m + 1] * b[m + 1];
            s2 += a[m + 2] * b[m + 2];
            s3 += a[m + 3] * b[m + 3];
        }
        for (; m < to; m++) {
            s0 += a[m] * b[m];
        }
        return (s0 + s1) + (s2 + s3);
    }
}
