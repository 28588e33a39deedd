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
import org.jspecify.annotations.Nullable;

/**
 * The groups as EP's sites, numbered from 1, over the shared parameters only. EP sees the closed forms of the surrogates,
 * which cost no evaluation of the likelihood. Refinement sees the integrals themselves.
 */
public final class GroupedFactors implements FactorSource {
    private final Workspace workspace;
    private final Hierarchy hierarchy;
    private final List<Surrogate> surrogates;
    private final double power;
    private final Quadratic correction;
    private final @Nullable Integrals integrals;

    /**
     * The factors to a power.
     *
     * @param correction what the sum of the closed forms lacks, as a function of the shared parameters
     * @param integrals null in a rough fit, which knows only the closed forms
     */
    GroupedFactors(
            Workspace workspace,
            Hierarchy hierarchy,
            List<Surrogate> surrogates,
            double power,
            Quadratic correction,
            @Nullable Integrals integrals) {
        this.workspace = workspace;
        this.hierarchy = hierarchy;
        this.surrogates = surrogates;
        this.power = power;
        this.correction = correction;
        this.integrals = integrals;
    }

    /**
     * For each group, a draw of its own values on the populations' scales, for each draw of the shared parameters. Once
     * the time has run out, they come from the surrogates alone.
     */
    public List<double[][]> drawOwn(double[][] points, long key) {
        List<Shared> shared = hierarchy.at(points);
        return Optional.ofNullable(integrals)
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
                new ClosedForms(origin));
    }

    @Override
    public LogLikelihood logLikelihood(List<SiteUpdater.Acceptance> seen) {
        return points -> Optional.ofNullable(integrals)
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

    /** EP asks for one block of sites after another at the same points, which are therefore mapped only once. */
    private final class ClosedForms implements Weighting.Densities {
        private final double[] origin;
        private double[][] mapped = new double[0][];
        private List<Shared> shared = List.of();
        private double[] corrections = new double[0];

        ClosedForms(double[] origin) {
            this.origin = origin;
        }

        @Override
        @SuppressWarnings("ReferenceEquality")
        public Optional<double[][]> logs(int[] sites, double[][] points) {
            if (points != mapped) {
                mapped = points;
                shared = Arrays.stream(points)
                        .map(x -> hierarchy.at(Vectors.add(origin, 1, x)))
                        .toList();
                corrections = shared.stream()
                        .mapToDouble(point -> correction.at(point.working()) / surrogates.size())
                        .toArray();
            }
            return workspace
                    .runner()
                    .mapInTime(sites.length, k -> logs(surrogates.get(sites[k] - 1)))
                    .map(rows -> rows.toArray(double[][]::new));
        }

        private double[] logs(Surrogate surrogate) {
            double[] logs = corrections.clone();
            for (int m = 0; m < logs.length; m++) {
                logs[m] += power * surrogate.logFactor(shared.get(m));
            }
            return logs;
        }
    }
}
