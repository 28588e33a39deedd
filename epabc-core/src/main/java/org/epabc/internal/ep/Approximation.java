package org.epabc.internal.ep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.error.Feedback;
import org.epabc.internal.error.MonteCarloError;
import org.epabc.internal.error.Noise;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.random.Sobol;
import org.epabc.internal.random.Streams;

/**
 * EP's state: the sites {@code lambda_i} and their sum {@code lambda}. Site 0 is the prior, the simulated factors come
 * next, and the factors of known density last. The family's variable is the working vector less an origin, which follows
 * the approximation so that moments lose no digits.
 */
public final class Approximation {
    /** At this many standard deviations from the origin, a variance has lost four of its sixteen digits. */
    private static final double FAR = 100;

    private static final long TRIES_PER_DRAW = 1000;

    private final ExponentialFamily family;
    private final double[][] sites;

    /** The log of the constant by which each site matches its factor's integral under the cavity. */
    private final double[] logScales;

    private double[] global;
    private double[] origin;
    private MonteCarloError error;

    private Approximation(
            ExponentialFamily family,
            double[][] sites,
            double[] logScales,
            double[] global,
            double[] origin,
            MonteCarloError error) {
        this.family = family;
        this.sites = sites;
        this.logScales = logScales;
        this.global = global;
        this.origin = origin;
        this.error = error;
    }

    /** The member of the family nearest the prior, with a flat site for each of the factors. */
    public static Approximation ofPrior(ExponentialFamily family, JointPrior prior, int factors) {
        double[] mean = prior.free().stream().mapToDouble(JointPrior.Free::mean).toArray();
        double[] variance =
                prior.free().stream().mapToDouble(JointPrior.Free::variance).toArray();
        double[] origin =
                family.translate(new double[family.size()], mean).isPresent() ? mean : new double[mean.length];
        double[] lambda = family.independent(Vectors.add(mean, -1, origin), variance);
        double[][] sites = new double[factors + 1][];
        Arrays.fill(sites, new double[family.size()]);
        sites[0] = lambda;
        double[] logScales = new double[factors + 1];
        Arrays.fill(logScales, Double.NaN);
        logScales[0] = -family.logPartition(lambda);
        return new Approximation(family, sites, logScales, lambda, origin, MonteCarloError.unknown(family));
    }

    public Approximation copy() {
        return new Approximation(family, sites.clone(), logScales.clone(), global, origin, error);
    }

    public ExponentialFamily family() {
        return family;
    }

    /** The number of sites, the prior included. */
    public int sites() {
        return sites.length;
    }

    public double[] site(int i) {
        return sites[i];
    }

    /** The approximation without site {@code i}. It may be improper. */
    public double[] cavity(int i) {
        return Vectors.add(global, -1, sites[i]);
    }

    public double[] global() {
        return global;
    }

    public double[] origin() {
        return origin;
    }

    /** The mean on the working scale. */
    public double[] mean() {
        return Vectors.add(origin, 1, family.mean(global));
    }

    public double[][] covariance() {
        return family.covariance(global);
    }

    public double[] sd() {
        return Vectors.sds(covariance());
    }

    /** The images of points of the unit cube, measured from the origin. */
    public double[][] draw(double[][] unit) {
        ExponentialFamily.Transport transport = family.transport(global);
        double[][] points = new double[unit.length][origin.length];
        for (int m = 0; m < unit.length; m++) {
            transport.apply(unit[m], points[m]);
        }
        return points;
    }

    /**
     * Evenly spread draws on the working scale that meet the prior's constraints. Where next to none do, draws of the
     * prior make up the number.
     */
    public double[][] drawWithin(JointPrior prior, Sobol sobol, long key, int count) {
        Sobol.Cursor sequence = sobol.from(key, 0);
        RandomGenerator random = Streams.open(key);
        ExponentialFamily.Transport transport = family.transport(global);
        double[] unit = new double[origin.length];
        double[] x = new double[origin.length];
        List<double[]> points = new ArrayList<>();
        for (long tries = 0; points.size() < count; tries++) {
            sequence.next(unit);
            transport.apply(unit, x);
            double[] point = tries < TRIES_PER_DRAW * count ? Vectors.add(origin, 1, x) : prior.draw(random);
            if (prior.admits(point)) {
                points.add(point);
            }
        }
        return points.toArray(double[][]::new);
    }

    /** The Monte Carlo error of each mean. */
    public double[] errors() {
        return error.ofMeans(global);
    }

    /** The largest Monte Carlo error of a mean, in standard deviations. */
    public double error() {
        return error.relative(global);
    }

    /** EP's estimate of the log of the integral of all factors; NaN until each has been updated. */
    public double logEvidence() {
        return family.logPartition(global) + Arrays.stream(logScales).sum();
    }

    public double logEvidenceError() {
        return error.noise().ofEvidence();
    }

    /** The largest difference of a mean or a spread from the other's, in units of its Monte Carlo error per draw. */
    public double shiftFrom(Approximation other) {
        return Arrays.stream(stepFrom(other)).map(Math::abs).max().orElseThrow();
    }

    /** Starts from a proper {@code lambda} instead. The factors' sites share the difference, until they are updated. */
    public void startAt(double[] lambda) {
        Arrays.fill(sites, 1, sites.length, Vectors.scale(Vectors.add(lambda, -1, sites[0]), 1.0 / (sites.length - 1)));
        global = lambda;
    }

    /** A copy whose global natural parameter is held at {@code lambda}, whatever its sites add up to. */
    public Approximation heldAt(double[] lambda) {
        return new Approximation(family, sites.clone(), logScales.clone(), lambda, origin, error);
    }

    /** Moves one site, and leaves the global approximation where it is held. */
    public void moveSite(int i, double alpha, double[] change) {
        sites[i] = Vectors.add(sites[i], alpha, change);
    }

    /** Moves the origin to the mean if that is far off and the family allows it, and says whether it did. */
    public boolean recentre() {
        double[] mean = family.mean(global);
        double[] sd = sd();
        return IntStream.range(0, sd.length).anyMatch(j -> Math.abs(mean[j]) > FAR * sd[j]) && moveOrigin(mean());
    }

    /** Moves the origin if the family allows it, and says whether it did. The approximation itself stays. */
    public boolean moveOrigin(double[] target) {
        double[] shift = Vectors.add(target, -1, origin);
        if (family.translate(global, shift).isEmpty()) {
            return false;
        }
        UnaryOperator<double[]> translate =
                lambda -> family.translate(lambda, shift).orElseThrow();
        double[] before = new double[family.size()];
        double[] after = new double[family.size()];
        family.statistics(shift, before);
        family.statistics(new double[shift.length], after);
        for (int i = 0; i < sites.length; i++) {
            double[] moved = translate.apply(sites[i]);
            logScales[i] += Vectors.dot(sites[i], before) - Vectors.dot(moved, after);
            sites[i] = moved;
        }
        global = translate.apply(global);
        error = new MonteCarloError(error.noise().map(translate), Feedback.NONE);
        origin = target;
        return true;
    }

    /** Each mean's difference in standard deviations, then each log spread's, scaled to have the same noise. */
    public double[] stepFrom(Approximation other) {
        double[] gap = Vectors.add(mean(), -1, other.mean());
        double[] sd = sd();
        double[] otherSd = other.sd();
        double[] step = new double[2 * sd.length];
        for (int j = 0; j < sd.length; j++) {
            step[j] = gap[j] / sd[j];
            step[sd.length + j] = Math.sqrt(2) * Math.log(sd[j] / otherSd[j]);
        }
        return step;
    }

    /** Algorithm 6 for a block of sites whose estimates were all made against the present global approximation. */
    void update(int[] block, List<SiteUpdater.Estimate> estimates, double alpha, double[] totalChange) {
        double phi = family.logPartition(global);
        for (int k = 0; k < block.length; k++) {
            SiteUpdater.Estimate estimate = estimates.get(k);
            if (!estimate.isPutOff()) {
                double[] alone = Vectors.add(global, alpha, estimate.change());
                double gain = family.isProper(alone)
                        ? family.logPartition(alone) - phi
                        : alpha * Vectors.dot(estimate.change(), family.toMoments(global));
                moveSite(block[k], alpha, estimate.change());
                logScales[block[k]] = estimate.logScale() - gain;
            }
        }
        global = Vectors.add(global, alpha, totalChange);
    }

    public Feedback feedback() {
        return error.feedback();
    }

    public void setFeedback(Feedback feedback) {
        error = error.with(feedback);
    }

    Noise noise() {
        return error.noise();
    }

    void setNoise(Noise noise) {
        error = error.with(noise);
    }
}
