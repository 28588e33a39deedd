package org.epabc.internal.adjustment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.epabc.api.InputException;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.likelihood.Score;
import org.epabc.internal.likelihood.SigmaPoints;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Settings;
import org.epabc.internal.sites.DataSets;
import org.epabc.internal.solver.Outcome;
import org.epabc.internal.structure.Structure;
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

    /** A data set may take this many times what the fit would have taken at an accuracy of 1. */
    private static final double ALLOWANCE = 20;

    private static final double LEAST_ALLOWANCE = 1e5;
    private static final double MOST_UNMATCHED = 0.01;
    private static final double CLEARLY_CORRELATED = 3;

    private final Workspace workspace;
    private final Settings settings;
    private final Outcome outcome;
    private final SigmaPoints sigma;
    private final Consumer<Warning> warn;
    private final int dataSets;

    /** Prepares to adjust the answer that {@code outcome} holds. */
    public Godambe(Workspace workspace, Settings settings, Outcome outcome, Consumer<Warning> warn) {
        this.workspace = workspace;
        this.settings = settings;
        this.outcome = outcome;
        this.warn = warn;
        sigma = new SigmaPoints(outcome.q().covariance());
        // An sd from n data sets errs by about 1 / sqrt(2 n), which this makes half the accuracy.
        long wanted = Math.round(2 / (settings.accuracy() * settings.accuracy()));
        dataSets = (int) Math.max(FEWEST_DATA_SETS, Math.min(wanted, MOST_DATA_SETS));
    }

    /**
     * Refuses an adjustment that cannot work, before any simulation.
     *
     * @throws InputException if the family, the model or the number of sites rules it out
     */
    public static void check(Components components, int sites, Table data, Settings.Adjustment method) {
        if (method != Settings.Adjustment.NONE && !components.family().support().equals(Range.REAL)) {
            throw new InputException("adjust: the adjusted answer is Gaussian, so it needs family: gaussian.");
        }
        if (method != Settings.Adjustment.NONE
                && !components.prior().populations().isEmpty()) {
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

    /** The adjusted covariance on the working scale, or nothing, with a warning that says why. */
    public Optional<double[][]> covariance() {
        if (!outcome.last().putOff().isEmpty()) {
            return giveUp("some sites are missing from the answer", "See the other warnings.");
        }
        return settings.adjust() == Settings.Adjustment.SITES ? Optional.of(fromSites()) : fromSimulations();
    }

    private double[][] sandwich(DMatrixRMaj scoreVariance, @Nullable DMatrixRMaj curvature) {
        double[] priorVariance = workspace.components().prior().free().stream()
                .mapToDouble(JointPrior.Free::variance)
                .toArray();
        return sigma.sandwich(scoreVariance, curvature, priorVariance);
    }

    /** At EP's fixed point, a site's gradient at the mean is its factor's score, averaged over the hybrid. */
    private double[][] fromSites() {
        Approximation q = outcome.q();
        double[][] statistics = Arrays.stream(sigma.points(q.family().mean(q.global())))
                .map(point -> {
                    double[] t = new double[q.family().size()];
                    q.family().statistics(point, t);
                    return t;
                })
                .toArray(double[][]::new);
        Scores scores = new Scores();
        for (int i = 1; i < q.sites(); i++) {
            double[] site = q.site(i);
            double[] score = sigma.scoreOfLogs(Arrays.stream(statistics)
                    .mapToDouble(t -> Vectors.dot(site, t))
                    .toArray());
            // The sites' noise adds only the square of the run's accuracy, so one estimate serves as both.
            scores.add(score, score);
        }
        if (scores.size() < FEW_REPLICATES) {
            rough("rests on only " + scores.size() + " sites, and tends to be too narrow", "Try adjust: simulated.");
        } else if (scores.serialCorrelation() > CLEARLY_CORRELATED / Math.sqrt(scores.size())) {
            rough(
                    "takes the sites as independent, but the scores of successive sites are correlated",
                    "Unless the rows are merely sorted, set adjust: simulated.");
        }
        return sandwich(scores.variance(scores.size()), null);
    }

    private Optional<double[][]> fromSimulations() {
        long before = workspace.budget().used();
        double allowance = Math.max(LEAST_ALLOWANCE, ALLOWANCE * before * settings.accuracy() * settings.accuracy());
        List<Score> estimates = new ArrayList<>();
        String refusal = "";
        for (int k = 0; k < dataSets; k++) {
            double expected = k == 0 ? 0 : before + (double) (workspace.budget().used() - before) / k * dataSets;
            workspace.budget().announce("adjusting", 0, expected, Double.NaN);
            try {
                Optional<Score> estimate = score(k, allowance);
                if (estimate.isEmpty()) {
                    return giveUp("the budget ran out", "Raise it and add --resume.");
                }
                estimate.filter(e -> Double.isFinite(Vectors.dot(e.first(), e.second())))
                        .ifPresent(estimates::add);
            } catch (InputException e) {
                refusal = " (" + e.getMessage() + ")";
            }
        }
        return combine(estimates, refusal);
    }

    private Optional<Score> score(int index, double allowance) {
        long key = Streams.key(Streams.key(settings.seed(), "adjustment"), index);
        Components components = workspace.components();
        double[] mean = outcome.q().mean();
        double[] shared = components.prior().freeToNatural(mean);
        Structure structure = workspace.sites().structure();
        RandomGenerator random = Streams.open(key);
        Table simulated =
                DataSets.simulate(components.model(), structure, shared, structure.drawOwn(shared, random), random);
        return outcome.target().score(workspace.on(simulated, key), sigma, mean, allowance);
    }

    private Optional<double[][]> combine(List<Score> estimates, String refusal) {
        String loss =
                (dataSets - estimates.size()) + " of " + dataSets + " simulated data sets have no score" + refusal;
        String advice = "Check that the model can simulate, and fit, data at the posterior mean.";
        if (estimates.size() < dataSets / 2) {
            return giveUp(loss, advice);
        }
        long unmatched = estimates.stream().mapToLong(Score::unmatched).sum();
        long sites = estimates.stream().mapToLong(Score::sites).sum();
        if (estimates.size() < dataSets) {
            rough("may be too narrow: " + loss, advice);
        } else if (unmatched > MOST_UNMATCHED * sites) {
            rough(
                    "may be too narrow: " + 100 * unmatched / sites + "% of the simulated sites were never matched",
                    "Match them more loosely, or set likelihood: learned.");
        }
        Scores scores = new Scores();
        estimates.forEach(estimate -> scores.add(estimate.first(), estimate.second()));
        Optional<DMatrixRMaj> curvature = estimates.stream()
                .map(Score::curvature)
                .filter(Objects::nonNull)
                .reduce((a, b) -> CommonOps_DDRM.add(a, b, null));
        curvature.ifPresent(sum -> CommonOps_DDRM.divide(sum, estimates.size()));
        return Optional.of(sandwich(scores.variance(1), curvature.orElse(null)));
    }

    private void rough(String problem, String advice) {
        warn.accept(new Warning("adjustment-rough", "The adjusted answer " + problem + ".", advice));
    }

    private Optional<double[][]> giveUp(String cause, String advice) {
        warn.accept(new Warning("adjustment-failed", "The answer is not adjusted, because " + cause + ".", advice));
        return Optional.empty();
    }
}
