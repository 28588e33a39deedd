package org.epabc.internal.adjustment;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.epabc.api.InputException;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.internal.likelihood.SigmaPoints;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.sites.DataSets;
import org.epabc.result.Result;
import org.jspecify.annotations.Nullable;

/**
 * Adjusts EP's covariance. To first order the posterior mean errs by {@code B} times the sum of the composite score and
 * the prior's score, where {@code B} is the inverse of their curvature. So its error has the covariance
 * {@code B (J + P) B}, for the scores' variances {@code J} and {@code P}. EP's covariance can stand for {@code B}, but
 * its narrowness on a skewed posterior then counts twice, so simulated data sets give {@code B} too where they can.
 */
public final class Godambe {
    private static final int FEWEST_DATA_SETS = 50;
    private static final int MOST_DATA_SETS = 1000;
    private static final int FEW_REPLICATES = 20;
    private static final double MOST_UNMATCHED = 0.01;
    private static final double CLEARLY_CORRELATED = 3;

    /**
     * The share of a true likelihood's covariance over which scores are taken where their mean is needed. Over the whole
     * of it, the posterior's skew would pass for a bias.
     */
    private static final double CLOSE = 1.0 / 16;

    /** An adjusted answer on the working scale, and where the variance of the score came from. */
    public record Moments(String method, double[] mean, double[][] covariance) {}

    private final SummarySampler sampler;
    private final Settings settings;
    private final Adjustable fitted;
    private final Consumer<Warning> warn;

    /** Prepares to adjust an answer. */
    public Godambe(SummarySampler sampler, Settings settings, Adjustable fitted, Consumer<Warning> warn) {
        this.sampler = sampler;
        this.settings = settings;
        this.fitted = fitted;
        this.warn = warn;
    }

    /**
     * Refuses an adjustment that cannot work, before any simulation.
     *
     * @throws InputException if the family, the model or the number of sites rules it out
     */
    public static void check(Components components, int sites, Table data, Settings.Adjustment method) {
        if (method.isAsked() && !components.family().support().equals(Range.REAL)) {
            throw new InputException("adjust: the adjusted answer is Gaussian, so it needs family: gaussian.");
        }
        if (method.isAsked() && !components.prior().effects().isEmpty()) {
            throw new InputException(
                    "adjust: a fit whose parameters vary by group cannot be adjusted. Leave out adjust,"
                            + " or give each parameter one prior.");
        }
        if (method == Settings.Adjustment.SIMULATED) {
            DataSets.require(
                    components,
                    data,
                    "adjust: this model cannot simulate whole data sets. If its sites are independent replicates, set"
                            + " adjust: sites.");
        }

        if (method == Settings.Adjustment.SITES && sites <= components.family().dimension()) {
            throw new InputException("adjust: " + sites + " sites cannot show the variance of "
                    + components.family().dimension() + " parameters. Give more data, or set adjust: simulated.");
        }
    }

    /**
     * The adjusted answer. It is nothing where none is called for, or with a warning that says why none could be made.
     *
     * @param answer the best posterior that the fit has: the refined one, or else EP's
     */
    public Optional<Moments> adjust(Result.Posterior answer) {
        boolean hasDensities = fitted.hasDensities();
        boolean plugsIn = sampler.components().model().plugsInEstimates();
        Settings.Adjustment method = method(plugsIn && hasDensities);
        Optional<Moments> moments;
        if (method == Settings.Adjustment.NONE) {
            moments = Optional.empty();
        } else if (!fitted.isComplete()) {
            moments = giveUp("some sites are missing from the answer", "See the other warnings.");
        } else if (method == Settings.Adjustment.SITES) {
            moments = Optional.of(fromSites());
        } else {
            moments = plugsIn && hasDensities ? forEstimates(answer) : fromSimulations();
        }
        if (plugsIn && (moments.isEmpty() || method == Settings.Adjustment.SITES)) {
            warn.accept(new Warning(
                    "margins-plugged-in",
                    "The model estimates a part of itself, such as its margins, and then takes it as known. The"
                            + " intervals leave out that error, and may be too narrow.",
                    "Set adjust: simulated, which estimates that part again in each of many simulated data sets."));
        }
        return moments;
    }

    private Settings.Adjustment method(boolean isNeededAndCheap) {
        if (settings.adjust() != Settings.Adjustment.AUTO) {
            return settings.adjust();
        }
        boolean isPossible = sampler.sites().structure().isUniform()
                && sampler.components().family().support().equals(Range.REAL);
        return isNeededAndCheap && isPossible ? Settings.Adjustment.SIMULATED : Settings.Adjustment.NONE;
    }

    private Moments fromSites() {
        SigmaPoints sigma = new SigmaPoints(fitted.covariance());
        Scores scores = fitted.sites().apply(sigma);
        if (scores.size() < FEW_REPLICATES) {
            rough("rests on only " + scores.size() + " sites, and tends to be too narrow", "Try adjust: simulated.");
        } else if (scores.serialCorrelation() > CLEARLY_CORRELATED / Math.sqrt(scores.size())) {
            rough(
                    "takes the sites as independent, but the scores of successive sites are correlated",
                    "Unless the rows are merely sorted, set adjust: simulated.");
        }
        return new Moments("sites", fitted.mean(), sandwich(sigma, scores.variance(scores.size()), null));
    }

    private Optional<Moments> fromSimulations() {
        SigmaPoints sigma = new SigmaPoints(fitted.covariance());
        double[] mean = fitted.mean();
        // An sd from n data sets errs by about 1 / sqrt(2 n), which this makes half the accuracy.
        return replicas(sigma, mean, 2)
                .map(replicas -> new Moments(
                        "simulated",
                        mean,
                        sandwich(
                                sigma,
                                replicas.scores().variance(1),
                                replicas.curvature().orElse(null))));
    }

    /**
     * Estimates that were plugged in also bias the score, so the mean moves against {@code B} times the mean score. A true
     * likelihood keeps its own posterior covariance, and gains what the score's variance has beyond the curvature.
     */
    private Optional<Moments> forEstimates(Result.Posterior answer) {
        boolean composite = sampler.sites().isComposite();
        RealMatrix reach = MatrixUtils.createRealMatrix(fitted.covariance()).scalarMultiply(composite ? 1 : CLOSE);
        SigmaPoints sigma = new SigmaPoints(reach.getData());
        // The move errs by 1 / sqrt(n) adjusted sds, which this makes the accuracy.
        return replicas(sigma, answer.mean(), 1).map(replicas -> {
            Scores scores = replicas.scores();
            // The estimates' error is in every site's score, so the sum of their squares overstates the curvature.
            DMatrixRMaj curvature = curvatureOfAnswer(composite ? 1 : CLOSE);
            RealMatrix bread = MatrixUtils.createRealMatrix(sandwich(sigma, curvature, curvature));
            double[] score = MatrixUtils.inverse(AdjustedDraws.root(reach)).preMultiply(scores.mean());
            double[] mean = Vectors.add(answer.mean(), -1, bread.operate(score));
            DMatrixRMaj variance = scores.predictiveVariance();
            if (composite) {
                return new Moments("simulated", mean, sandwich(sigma, variance, curvature));
            }
            DMatrixRMaj excess = CommonOps_DDRM.subtract(variance, curvature, null);
            RealMatrix gain = MatrixUtils.createRealMatrix(sandwich(sigma, excess, curvature))
                    .subtract(MatrixUtils.createRealMatrix(sandwich(sigma, excess.createLike(), curvature)));
            return new Moments(
                    "simulated",
                    mean,
                    gain.add(MatrixUtils.createRealMatrix(answer.covariance())).getData());
        });
    }

    /** EP's precision less the prior's, in the coordinates of sigma points over this share of EP's covariance. */
    private DMatrixRMaj curvatureOfAnswer(double share) {
        RealMatrix root = AdjustedDraws.root(MatrixUtils.createRealMatrix(fitted.covariance()));
        RealMatrix prior = MatrixUtils.createRealDiagonalMatrix(
                Arrays.stream(priorVariance()).map(v -> 1 / v).toArray());
        return new DMatrixRMaj(MatrixUtils.createRealIdentityMatrix(root.getRowDimension())
                .subtract(root.transpose().multiply(prior).multiply(root))
                .scalarMultiply(share)
                .getData());
    }

    /** So many data sets over the square of the accuracy; or nothing, with a warning. */
    private Optional<Replicas> replicas(SigmaPoints sigma, double[] centre, double atAccuracyOne) {
        long wanted = Math.round(atAccuracyOne / (settings.accuracy() * settings.accuracy()));
        int count = (int) Math.max(FEWEST_DATA_SETS, Math.min(wanted, MOST_DATA_SETS));
        Optional<Replicas> drawn = Replicas.of(sampler, settings, fitted.replicas(), sigma, centre, count);
        if (drawn.isEmpty()) {
            return giveUp("the budget ran out", "Raise it and add --resume.");
        }
        Replicas replicas = drawn.get();
        String advice = "Check that the model can simulate, and fit, data at the posterior mean.";
        if (replicas.estimates().size() < count / 2) {
            return giveUp(replicas.loss(), advice);
        }
        if (replicas.estimates().size() < count) {
            rough("may be too narrow: " + replicas.loss(), advice);
        } else if (replicas.unmatchedShare() > MOST_UNMATCHED) {
            rough(
                    "may be too narrow: " + (int) (100 * replicas.unmatchedShare())
                            + "% of the simulated sites were never matched",
                    "Match them more loosely, or set likelihood: learned.");
        }
        return drawn;
    }

    private double[][] sandwich(SigmaPoints sigma, DMatrixRMaj scoreVariance, @Nullable DMatrixRMaj curvature) {
        return sigma.sandwich(scoreVariance, curvature, priorVariance());
    }

    private double[] priorVariance() {
        return sampler.components().prior().free().stream()
                .mapToDouble(JointPrior.Free::variance)
                .toArray();
    }

    private void rough(String problem, String advice) {
        warn.accept(new Warning("adjustment-rough", "The adjusted answer " + problem + ".", advice));
    }

    private <T> Optional<T> giveUp(String cause, String advice) {
        warn.accept(new Warning("adjustment-failed", "The answer is not adjusted, because " + cause + ".", advice));
        return Optional.empty();
    }
}
