package org.epabc.internal.fit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.SiteUpdater;
import org.epabc.api.Table;
import org.epabc.internal.family.Gaussian;
import org.epabc.internal.likelihood.counted.updater.Recycling;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.prior.PriorSpec;
import org.epabc.internal.prior.Priors;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Likelihood;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.Reuse;
import org.epabc.internal.run.Settings;
import org.epabc.internal.tasks.ThreadExecutor;
import org.epabc.result.Result;
import org.jspecify.annotations.Nullable;

/** Small runs on a column {@code y} beside a column {@code label}, or beside any others, for levels, groups, formulas and constraints. */
public final class Study {
    private final List<Parameter> parameters = new ArrayList<>();
    private final Map<String, Object> laws = new LinkedHashMap<>();
    private final List<String> constraints = new ArrayList<>();
    private final Settings.Builder settings = Settings.builder();
    private final Table data;
    private final Function<Factors, List<Factor>> factors;
    private @Nullable String group;
    private SiteUpdater updater = new Recycling();
    private @Nullable Emulator emulator;
    private int threads = 2;

    /** The rows of {@code y[k]} have the label {@code g}<i>k</i>. */
    public Study(double[][] y, Function<Factors, List<Factor>> factors) {
        this(labelled(y), factors);
    }

    public Study(Table data, Function<Factors, List<Factor>> factors) {
        this.data = data;
        this.factors = factors;
    }

    private static Table labelled(double[][] y) {
        List<List<String>> rows = new ArrayList<>();
        for (int k = 0; k < y.length; k++) {
            for (double value : y[k]) {
                rows.add(List.of("g" + k, Double.toString(value)));
            }
        }
        return Table.ofText(
                "data.csv",
                List.of("label", "y"),
                rows,
                IntStream.range(2, 2 + rows.size()).toArray());
    }

    public Study prior(String name, Range range, Object law) {
        parameters.add(Parameter.of(name, range, name));
        laws.put(name, law);
        return this;
    }

    public Study grouped() {
        group = "label";
        return this;
    }

    public Study constraint(String text) {
        constraints.add(text);
        return this;
    }

    public Study with(Consumer<Settings.Builder> change) {
        change.accept(settings);
        return this;
    }

    public Study updater(SiteUpdater value) {
        updater = value;
        return this;
    }

    public Study learned() {
        emulator = Toy.emulator(Map.of());
        return with(s -> s.likelihood(Likelihood.LEARNED));
    }

    public Study threads(int value) {
        threads = value;
        return this;
    }

    public Table data() {
        return data;
    }

    public Result fit() {
        try (Components components = components()) {
            return Fit.fit(components, data, settings.build(), Monitor.NONE);
        }
    }

    public Components components() {
        Model model = new Model() {
            @Override
            public List<Parameter> parameters() {
                return parameters;
            }

            @Override
            public List<Factor> factors(Table table, Context context) {
                return factors.apply(Factors.of(table, context, "y"));
            }
        };
        JointPrior prior = Priors.parse(new PriorSpec(laws, group, constraints), parameters, Range.REAL, data);
        return new Components(
                model,
                prior,
                null,
                new Gaussian(prior.free().size()),
                Toy.scheduler("block-parallel", 10),
                updater,
                new ThreadExecutor(threads),
                null,
                emulator,
                Reuse.NONE);
    }
}
