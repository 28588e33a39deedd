package org.epabc.bench.scaling;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.epabc.bench.harness.Effort;
import org.epabc.bench.harness.Region;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.plugins.Resources;
import org.epabc.internal.plugins.Wiring;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Choice;
import org.epabc.library.EpAbc;

/** A fit to simulated data. Under {@code recycling} it runs to convergence, and under {@code rejection} until a fixed budget is spent. */
record Workload(String model, Map<String, Object> options, Table data) {
    static final List<String> MODELS = List.of("normal", "schlather");
    private static final String LEARNED = "learned";

    /** The two that count, and the learned likelihood in their place. */
    static final List<String> UPDATERS = List.of("recycling", "rejection", LEARNED);

    /** {@code normal} is the cheap simulator, and {@code schlather} the costly one. */
    static Workload of(String model) {
        boolean cheap = model.equals("normal");
        Map<String, Object> options =
                cheap ? Map.of() : Map.of("stations", Region.table(Effort.isBrief() ? 10 : 79), "margins", "frechet");
        double[] truth = cheap ? new double[] {0, 1} : new double[] {2.7, 6.3};
        int sites = cheap ? 100 : 40;
        try (Registry registry = Registry.load(List.of());
                Model source = Wiring.model(new Choice(model, options), registry, Resources.in(Path.of("")))) {
            Optional<Table> data = source.simulate(truth, Effort.isBrief() ? 12 : sites, null, Streams.open(1));
            return new Workload(model, options, data.orElseThrow());
        }
    }

    EpAbc fit(String updater) {
        boolean cheap = model.equals("normal");
        EpAbc fit = EpAbc.model(model).accuracy(cheap && !Effort.isBrief() ? 0.05 : 0.1);
        if (updater.equals(LEARNED)) {
            fit.likelihood(LEARNED).maxSimulations(Effort.isBrief() ? 30_000 : Long.MAX_VALUE);
        } else {
            fit.updater(updater).epsilon(0.2);
        }
        options.forEach((name, value) -> fit.option("model." + name, value));
        if (cheap) {
            fit.prior("mean", "normal(0, 1)").prior("sd", "lognormal(0, 1)");
        } else {
            fit.prior("smoothness", "lognormal(1, 0.5)").prior("range", "lognormal(2, 0.5)");
        }
        if (updater.equals("rejection")) {
            long simulations = (cheap ? 4_000_000 : 50_000) / (Effort.isBrief() ? 10 : 1);
            fit.option("updater.accepted", cheap ? 2000 : 100).maxSimulations(simulations);
        }
        return fit;
    }
}
