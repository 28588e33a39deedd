package org.epabc.internal.likelihood.known;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.Factor;
import org.epabc.api.SiteUpdater;
import org.epabc.api.Warning;
import org.epabc.internal.hybrid.Weighting;
import org.epabc.internal.likelihood.FactorSource;
import org.epabc.internal.likelihood.LogLikelihood;
import org.epabc.internal.likelihood.RoughLikelihood;
import org.epabc.internal.likelihood.Score;
import org.epabc.internal.likelihood.SigmaPoints;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.tasks.Keys;
import org.epabc.internal.tasks.TaskRunner;

/** The prior, which is site 0, and the factors of known density, which are the last sites. */
public final class KnownFactors implements FactorSource {
    private final TaskRunner runner;
    private final Keys keys;
    private final ExponentialFamily family;
    private final PriorFactor prior;
    private final List<Factor.Density> densities;
    private final int first;

    /** The known factors that complete those of another source. */
    public KnownFactors(SummarySampler sampler, FactorSource others) {
        runner = sampler.runner();
        keys = sampler.keys();
        family = sampler.components().family();
        prior = new PriorFactor(sampler.components().prior(), family, others.domain());
        densities = sampler.sites().densities();
        first = 1 + others.sites().length;
    }

    @Override
    public int[] sites() {
        return IntStream.concat(
                        IntStream.range(0, prior.isApproximate() ? 1 : 0),
                        IntStream.range(first, first + densities.size()))
                .toArray();
    }

    @Override
    public SiteUpdater.Session hybrids(double[] origin) {
        return new Weighting(
                family,
                1 + densities.size(),
                keys::unitPoints,
                runner,
                (sites, points) -> logFactors(sites, points, origin));
    }

    @Override
    public LogLikelihood logLikelihood(List<SiteUpdater.Acceptance> seen) {
        return points -> sums(all(densities.size()), points)
                .map(logs ->
                        Arrays.stream(logs).mapToObj(LogLikelihood.Value::exact).toList());
    }

    @Override
    public RoughLikelihood rough(int mostSites) {
        int[] some = Cuts.spread(densities.size(), mostSites);
        return new RoughLikelihood(some.length, 0, points -> {
            // The caller repeats points to average noise, and a density has none.
            int[] distinct = IntStream.range(0, points.length)
                    .filter(m -> m == 0 || !Arrays.equals(points[m], points[m - 1]))
                    .toArray();
            return sums(some, Arrays.stream(distinct).mapToObj(m -> points[m]).toArray(double[][]::new))
                    .map(logs -> {
                        double[] all = new double[points.length];
                        for (int k = 0; k < distinct.length; k++) {
                            int end = k + 1 < distinct.length ? distinct[k + 1] : points.length;
                            Arrays.fill(all, distinct[k], end, logs[k]);
                        }
                        return all;
                    });
        });
    }

    @Override
    public Optional<Score> score(SummarySampler replica, SigmaPoints sigma, double[] centre, double allowance) {
        int[] factors = all(replica.sites().densities().size());
        return DensityTask.logs(replica.runner(), factors, sigma.points(centre), new double[centre.length])
                .map(logs -> {
                    if (logs.length == 0) {
                        return Score.none(centre.length);
                    }
                    double[] exact = Score.sum(
                            Arrays.stream(logs).map(sigma::scoreOfLogs).toList());
                    return new Score(exact, exact, null, 0, 0);
                });
    }

    @Override
    public Warning blame(int site, SiteUpdater.Acceptance seen, boolean missing) {
        String name = site == 0 ? "the prior" : densities.get(site - first).label();
        return new Warning(
                "site-impossible",
                "The density of " + name + " is zero almost wherever EP looked, so the answer does not account for it.",
                "Check the data and the prior.");
    }

    private Optional<double[]> sums(int[] factors, double[][] points) {
        return DensityTask.logs(runner, factors, points, new double[family.dimension()])
                .map(logs -> IntStream.range(0, points.length)
                        .mapToDouble(m ->
                                Arrays.stream(logs).mapToDouble(row -> row[m]).sum())
                        .map(sum -> Double.isNaN(sum) ? Double.NEGATIVE_INFINITY : sum)
                        .toArray());
    }

    private Optional<double[][]> logFactors(int[] sites, double[][] points, double[] origin) {
        int[] factors =
                Arrays.stream(sites).filter(i -> i > 0).map(i -> i - first).toArray();
        Optional<double[][]> logs = DensityTask.logs(runner, factors, points, origin);
        int priorAt = Arrays.stream(sites).boxed().toList().indexOf(0);
        if (priorAt < 0 || logs.isEmpty()) {
            return logs;
        }
        return prior.logs(points, origin).map(ofPrior -> {
            List<double[]> all = new ArrayList<>(Arrays.asList(logs.get()));
            all.add(priorAt, ofPrior);
            return all.toArray(double[][]::new);
        });
    }

    private static int[] all(int count) {
        return IntStream.range(0, count).toArray();
    }
}
