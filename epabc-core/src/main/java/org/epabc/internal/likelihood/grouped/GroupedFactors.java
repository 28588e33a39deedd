package org.epabc.internal.likelihood.grouped;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.SiteUpdater;
import org.epabc.api.Warning;
import org.epabc.internal.hybrid.Weighting;
import org.epabc.internal.likelihood.FactorSource;
import org.epabc.internal.likelihood.LogLikelihood;
import org.epabc.internal.likelihood.RoughLikelihood;
import org.epabc.internal.likelihood.Score;
import org.epabc.internal.likelihood.SigmaPoints;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.random.Streams;
import org.epabc.internal.text.Suggestions;

/**
 * The groups as EP's sites, numbered from 1, over the shared parameters only. Each factor is the integral of a group's
 * likelihood over its own values.
 */
public final class GroupedFactors implements FactorSource {
    private final Workspace workspace;
    private final Hierarchy hierarchy;
    private final List<Surrogate> surrogates;
    private final double logNormaliser;

    /** Empty if the time ran out before they were found. */
    private final Optional<RuleSearch.Found> rules;

    GroupedFactors(
            Workspace workspace,
            Hierarchy hierarchy,
            List<Surrogate> surrogates,
            Optional<RuleSearch.Found> rules,
            double logNormaliser) {
        this.logNormaliser = logNormaliser;
        this.workspace = workspace;
        this.hierarchy = hierarchy;
        this.surrogates = surrogates;
        this.rules = rules;
    }

    /**
     * For each group, a draw of its own values on the populations' scales, for each draw of the shared parameters. Once
     * the time has run out, they come from the surrogates alone.
     */
    public List<double[][]> drawOwn(double[][] points, long key) {
        List<Shared> shared = hierarchy.at(points);
        return rules.map(RuleSearch.Found::integrals)
                .flatMap(exact -> exact.draw(shared, key))
                .orElseGet(() -> workspace.runner().map(surrogates.size(), g -> {
                    RandomGenerator random = Streams.open(Streams.key(key, g));
                    return shared.stream()
                            .map(point -> surrogates.get(g).given(point).draw(random))
                            .toArray(double[][]::new);
                }));
    }

    @Override
    public int[] sites() {
        return IntStream.rangeClosed(1, surrogates.size()).toArray();
    }

    @Override
    public SiteUpdater.Session hybrids(double[] origin) {
        return new Weighting(
                workspace.components().family(),
                1 + surrogates.size(),
                workspace.keys()::unitPoints,
                workspace.runner(),
                new AtPoints(origin));
    }

    @Override
    public LogLikelihood logLikelihood(List<SiteUpdater.Acceptance> seen) {
        return points -> rules.map(RuleSearch.Found::integrals)
                .flatMap(exact -> exact.logs(hierarchy.at(points)))
                .map(logs ->
                        Arrays.stream(logs).mapToObj(LogLikelihood.Value::exact).toList());
    }

    /** A surrogate says nothing of places far from where it was fitted, so no other mode is looked for. */
    @Override
    public RoughLikelihood rough(int mostSites) {
        return new RoughLikelihood(0, 0, points -> Optional.empty());
    }

    @Override
    public Optional<Score> score(Workspace replica, SigmaPoints sigma, double[] centre, double allowance) {
        throw new IllegalStateException("an adjustment is refused at the start where parameters vary by group");
    }

    @Override
    public Warning blame(int site, SiteUpdater.Acceptance seen, boolean missing) {
        return new Warning(
                "site-impossible",
                "The likelihood of group " + Suggestions.quote(hierarchy.name(site - 1))
                        + " is zero almost wherever EP looked, so the answer does not account for it.",
                "Check that group's data, and the prior.");
    }

    @Override
    public double logNormaliser() {
        return logNormaliser;
    }

    /** EP asks for one block of sites after another at the same points, which are therefore mapped only once. */
    private final class AtPoints implements Weighting.Densities {
        private final double[] origin;
        private double[][] mapped = new double[0][];
        private List<Shared> shared = List.of();
        private int[] inside = new int[0];

        AtPoints(double[] origin) {
            this.origin = origin;
        }

        @Override
        public Optional<double[][]> logs(int[] sites, double[][] points) {
            if (!Arrays.equals(points, mapped)) {
                mapped = points;
                shared = Arrays.stream(points)
                        .map(x -> hierarchy.at(Vectors.add(origin, 1, x)))
                        .toList();
                inside = IntStream.range(0, points.length)
                        .filter(m -> workspace
                                .components()
                                .prior()
                                .admits(shared.get(m).working()))
                        .toArray();
            }
            int[] groups = Arrays.stream(sites).map(site -> site - 1).toArray();
            return rules.flatMap(found -> found.forEp()
                            .logs(
                                    groups,
                                    Arrays.stream(inside).mapToObj(shared::get).toList()))
                    .map(rows -> Arrays.stream(rows).map(this::spread).toArray(double[][]::new));
        }

        private double[] spread(double[] logs) {
            double[] all = new double[mapped.length];
            Arrays.fill(all, Double.NaN);
            IntStream.range(0, logs.length).forEach(k -> all[inside[k]] = logs[k]);
            return all;
        }
    }
}
