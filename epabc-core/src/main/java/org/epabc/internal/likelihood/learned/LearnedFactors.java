package org.epabc.internal.likelihood.learned;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.SiteUpdater;
import org.epabc.api.Warning;
import org.epabc.internal.hybrid.Weighting;
import org.epabc.internal.likelihood.FactorSource;
import org.epabc.internal.likelihood.LogLikelihood;
import org.epabc.internal.likelihood.RoughLikelihood;
import org.epabc.internal.likelihood.Score;
import org.epabc.internal.likelihood.SigmaPoints;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.likelihood.learned.density.BudgetSpent;
import org.epabc.internal.likelihood.learned.density.Ensemble;
import org.epabc.internal.likelihood.learned.density.SharedLaw;
import org.epabc.internal.numerics.Vectors;

/** The factors {@code q(s_i | theta, c_i)}. They cost no simulation, so EP weights points as it does for a known density. */
final class LearnedFactors implements FactorSource {
    private final Workspace workspace;
    private final Ensemble ensemble;
    private final Design design;
    private final double logNormaliser;
    private final int[] sites;

    LearnedFactors(Workspace workspace, Ensemble ensemble, Design design, double logNormaliser) {
        this.workspace = workspace;
        this.ensemble = ensemble;
        this.design = design;
        this.logNormaliser = logNormaliser;
        sites = IntStream.rangeClosed(1, workspace.sites().simulated()).toArray();
    }

    @Override
    public int[] sites() {
        return sites;
    }

    @Override
    public int offset() {
        return 1;
    }

    @Override
    public SiteUpdater.Session hybrids(double[] origin) {
        // Sites that share a law are far cheaper together, so the first request at some points evaluates them all.
        IdentityHashMap<double[][], double[][]> latest = new IdentityHashMap<>();
        return new Weighting(
                workspace.components().family(),
                sites.length,
                workspace.keys()::unitPoints,
                workspace.runner(),
                (wanted, points) -> inTime(() -> {
                    if (!latest.containsKey(points)) {
                        latest.clear();
                        double[][] working = Arrays.stream(points)
                                .map(x -> Vectors.add(origin, 1, x))
                                .toArray(double[][]::new);
                        latest.put(points, ensemble.bySite(working, site -> true));
                    }
                    double[][] table = Objects.requireNonNull(latest.get(points));
                    return Arrays.stream(wanted).mapToObj(site -> table[site]).toArray(double[][]::new);
                }));
    }

    @Override
    public LogLikelihood logLikelihood(List<SiteUpdater.Acceptance> seen) {
        return points -> inTime(() -> Arrays.stream(logs(points, Integer.MAX_VALUE))
                .mapToObj(LogLikelihood.Value::exact)
                .toList());
    }

    @Override
    public RoughLikelihood rough(int mostSites) {
        return new RoughLikelihood(sites.length, 0, points -> inTime(() -> logs(points, mostSites)));
    }

    @Override
    public Optional<Score> score(Workspace replica, SigmaPoints sigma, double[] centre, double allowance) {
        List<SharedLaw> theirs = SharedLaw.of(replica.sites());
        if (theirs.size() != ensemble.laws().size()) {
            throw new InputException("its sites have other laws than those of the data");
        }
        Ensemble other = new Ensemble(
                replica.runner(),
                IntStream.range(0, theirs.size())
                        .mapToObj(k -> ensemble.laws().get(k).on(theirs.get(k)))
                        .toList());
        return inTime(() -> {
            List<double[]> scores = Arrays.stream(other.bySite(sigma.points(centre), site -> true))
                    .map(sigma::scoreOfLogs)
                    .toList();
            return Score.of(scores, scores, other.impossible().length);
        });
    }

    @Override
    public Warning blame(int site, SiteUpdater.Acceptance seen, boolean missing) {
        return new Warning(
                "site-impossible",
                "The learned density of " + workspace.sites().label(site - 1) + " is zero almost wherever EP looked.",
                "Check that observation and the prior.");
    }

    @Override
    public double logNormaliser() {
        return logNormaliser;
    }

    /** The mean of the members' logs at each point. */
    static double[] mean(double[][] byMember) {
        return Vectors.scale(Score.sum(Arrays.asList(byMember)), 1.0 / byMember.length);
    }

    private double[] logs(double[][] points, int mostUnits) {
        double[] logs = mean(ensemble.byMember(points, ensemble.members(), mostUnits));
        Arrays.setAll(logs, m -> design.contains(points[m]) ? logs[m] : Double.NEGATIVE_INFINITY);
        return logs;
    }

    private static <T> Optional<T> inTime(Supplier<T> computation) {
        try {
            return Optional.of(computation.get());
        } catch (BudgetSpent e) {
            return Optional.empty();
        }
    }
}
