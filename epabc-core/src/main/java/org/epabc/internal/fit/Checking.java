package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.epabc.api.Model;
import org.epabc.internal.likelihood.ChunkCdfs;
import org.epabc.internal.likelihood.LogFactors;
import org.epabc.internal.likelihood.Outliers;
import org.epabc.internal.likelihood.learned.SharedLaw;
import org.epabc.internal.parallel.Mapper;
import org.epabc.internal.prediction.LeaveOneOut;
import org.epabc.internal.prediction.Observed;
import org.epabc.internal.prediction.Plot;
import org.epabc.internal.prediction.Plots;
import org.epabc.internal.prediction.Replicates;
import org.epabc.internal.prediction.ResidualTests;
import org.epabc.internal.prediction.Residuals;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.tasks.BudgetSpent;
import org.epabc.result.Checks;
import org.epabc.result.Forecast;

/** Sets a posterior against its data, by whatever the fit has: the chunks' densities, their cdfs, and the simulator. */
final class Checking {
    /** The share of a run's simulations that the replicates may add, unless that gives too few. */
    private static final double COST = 0.03;

    private static final int MOST_DRAWS = 400_000;

    /** A model with its own density has simulated nothing to measure the cost by, and is compiled code. */
    private static final int DRAWS_IF_KNOWN = 50_000;

    private static final int FEWEST_REPLICATES = 20;

    /** Leave-one-out has weights for at least so many draws. */
    private static final int MOST_REPLICATES = 100;

    /** A rank among few replicates is coarse, which very many chunks make up for. */
    private static final int FEWEST_OF_MANY = 7;

    private static final int FEWEST_PLOTTED = 1000;

    private final SummarySampler sampler;
    private final Sites sites;
    private final Basis basis;
    private final long key;
    private final int horizon;

    /**
     * What a fit offers its checks.
     *
     * @param states equally weighted draws of the unknowns, which go with the first rows of the result's draws
     * @param cdfs given the names of the observed columns
     * @param isKnown whether the model's own density stood in for its simulator
     * @param series given the same names, where whole series were learned
     */
    record Basis(
            double[][] states,
            Optional<Densities> densities,
            Optional<Function<List<String>, ChunkCdfs>> cdfs,
            boolean isKnown,
            Optional<Function<List<String>, SeriesPrediction>> series) {}

    /** {@code constants} is what each chunk's log density, in the data's units, has beside its factor's. */
    record Densities(LogFactors factors, IntToDoubleFunction constants, Outliers outliers, double learningError) {}

    record Found(Checks checks, List<Plot> plots, Optional<Forecast> forecast, List<Model.Curve> curves) {}

    private Checking(SummarySampler sampler, Basis basis, Settings settings) {
        horizon = settings.forecast();
        this.sampler = sampler;
        this.basis = basis;
        sites = sampler.sites();
        key = Streams.key(settings.seed(), "checks");
    }

    /** Nothing if the time ran out. */
    static Optional<Found> run(SummarySampler sampler, Basis basis, Settings settings) {
        try {
            return sampler.budget().isOutOfTime()
                    ? Optional.empty()
                    : Optional.of(new Checking(sampler, basis, settings).run());
        } catch (BudgetSpent e) {
            return Optional.empty();
        }
    }

    private Found run() {
        Mapper mapper = sampler.runner().inTime();
        Observed data = observed();
        Optional<LeaveOneOut> loo = basis.densities()
                .filter(own -> !sites.isComposite())
                .map(own -> new LeaveOneOut(own.factors(), basis.states(), own.constants(), mapper));
        long before = sampler.budget().used();
        Optional<Replicates> replicates = replicates();
        Residuals scoring = new Residuals(
                data,
                loo,
                basis.densities().map(Densities::outliers).orElse(Outliers.NONE),
                Streams.key(key, "residuals"));
        Map<String, double[]> residuals = basis.cdfs()
                .map(cdfs -> scoring.of(cdfs.apply(data.names()), basis.states(), mapper))
                .or(() -> replicates.map(scoring::of))
                .orElse(Map.of());
        int[] order = data.order();
        Checks checks = new Checks(
                Arrays.stream(order).mapToObj(sites::label).toList(),
                Arrays.stream(order).map(sites::row).toArray(),
                List.copyOf(data.names()),
                loo.map(own -> own.summary(
                                order,
                                sites.hasSeries() ? "one-step-ahead" : "leave-one-out",
                                basis.densities().orElseThrow().learningError()))
                        .orElse(null),
                residuals.entrySet().stream()
                        .map(each -> new Checks.Residuals(
                                each.getKey(),
                                Arrays.stream(order)
                                        .mapToDouble(chunk -> each.getValue()[chunk])
                                        .toArray()))
                        .toList(),
                ResidualTests.of(data, residuals),
                sampler.budget().used() - before);
        long ofPlots = Streams.key(key, "plots");
        Optional<SeriesPrediction> series = basis.series().map(own -> own.apply(data.names()));
        Optional<Forecast> forecast = series.filter(own -> horizon > 0).map(own -> own.forecast(horizon));
        return new Found(
                checks,
                replicates.map(own -> Plots.of(data, own, ofPlots)).orElseGet(() -> Plots.of(data, residuals, ofPlots)),
                forecast,
                series.map(own -> own.curves(forecast)).orElse(List.of()));
    }

    private Observed observed() {
        int[][] slots = new int[sites.simulated()][];
        int width = 0;
        for (SharedLaw law : SharedLaw.of(sites)) {
            width = Math.max(width, law.width());
            for (int chunk : law.chunks()) {
                slots[chunk] = law.slots(chunk);
            }
        }
        return new Observed(
                sites, sampler.runner().worker().data(), sampler.components().prior(), width, chunk -> slots[chunk]);
    }

    /**
     * Of every chunk where the residuals need them, and else of enough to plot. A run that a trained likelihood has spared
     * all simulation draws none, nor does one whose budget is short. No row of a whole series can be drawn alone.
     */
    private Optional<Replicates> replicates() {
        long used = sampler.budget().used();
        if (sites.simulated() == 0
                || sites.hasSeries()
                || !Likelihoods.canSimulate(sampler.components())
                || (used == 0 && !basis.isKnown())) {
            return Optional.empty();
        }
        int allowed = basis.isKnown() ? DRAWS_IF_KNOWN : (int) Math.min(MOST_DRAWS, COST * (double) used);
        int plotted = Math.max(FEWEST_PLOTTED, Math.min(Plots.MOST_CHUNKS, allowed / FEWEST_REPLICATES));
        int[] chunks = Replicates.sample(
                sites.simulated(), basis.cdfs().isPresent() ? plotted : Integer.MAX_VALUE, Streams.key(key, "sample"));
        int fewest = Math.max(FEWEST_OF_MANY, Math.min(FEWEST_REPLICATES, MOST_DRAWS / chunks.length));
        int count = Math.max(fewest, Math.min(MOST_REPLICATES, allowed / chunks.length));
        return (long) count * chunks.length > sampler.budget().remaining()
                        || sampler.budget().isSpent()
                ? Optional.empty()
                : Optional.of(Replicates.draw(
                        sampler, chunks, Arrays.copyOf(basis.states(), count), Streams.key(key, "replicates")));
    }
}
