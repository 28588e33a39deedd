package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.ServiceLoader;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Model;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Plugin;
import org.epabc.api.Range;
import org.epabc.api.Scheduler;
import org.epabc.api.SiteUpdater;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.internal.family.Gaussian;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.learning.TrainedLikelihood;
import org.epabc.internal.likelihood.counted.updater.Recycling;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.prior.Priors;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Epsilon;
import org.epabc.internal.run.Likelihood;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.Reuse;
import org.epabc.internal.run.Settings;
import org.epabc.internal.tasks.ThreadExecutor;
import org.epabc.result.Result;

/** Small models and runs for the engine's tests. */
public final class Toy {
    private final List<Parameter> parameters = new ArrayList<>();
    private final Map<String, String> priors = new LinkedHashMap<>();
    private final Settings.Builder settings = Settings.builder();
    private final Table data;
    private final Function<Factors, List<Factor>> factors;
    private IntFunction<ExponentialFamily> family = Gaussian::new;
    private Scheduler scheduler = scheduler("block-parallel", 10);
    private SiteUpdater updater = new Recycling();
    private Emulator emulator;
    private Reuse reuse = Reuse.NONE;
    private Model whole;
    private int threads = 2;
    private Monitor monitor = Monitor.NONE;

    public Toy(double[] y, Function<Factors, List<Factor>> factors) {
        this(Table.ofColumn("y", y), factors);
    }

    public Toy(Table data, Function<Factors, List<Factor>> factors) {
        this.data = data;
        this.factors = factors;
    }

    public Toy(Table data, Model model) {
        this(data, unused -> List.of());
        whole = model;
    }

    /** {@code y ~ N(mean, 1)}. */
    public static Toy location(double[] y) {
        return new Toy(y, f -> f.iid((theta, random) -> theta[0] + random.nextGaussian()))
                .prior("mean", "normal(0, 3)");
    }

    /** The same with its density, which the fit takes. */
    public static Toy knownLocation(double[] y, String prior) {
        return new Toy(
                        y,
                        f -> f.withDensity(row -> (theta, value) -> Grid.logNormal(value[0], theta[0], 1))
                                .iid((theta, random) -> theta[0] + random.nextGaussian()))
                .prior("mean", prior)
                .with(s -> s.likelihood(Likelihood.KNOWN));
    }

    /** {@code y ~ N(mean, sd^2)}. */
    public static Toy normal(double[] y, String mean, String sd) {
        return new Toy(y, f -> f.iid((theta, random) -> theta[0] + theta[1] * random.nextGaussian()))
                .prior("mean", mean)
                .prior("sd", sd);
    }

    /** The data tell only {@code a + 0.3 b^2}, so the posterior follows a parabola. */
    public static Toy ridge(double[] y) {
        return new Toy(y, f -> f.iid((theta, random) -> theta[0] + 0.3 * theta[1] * theta[1] + random.nextGaussian()))
                .prior("a", "normal(0, 2)")
                .prior("b", "normal(1, 1)");
    }

    /** A sample with no outliers: evenly spaced quantiles of a normal law. */
    public static double[] sample(int size, double mean, double sd) {
        return IntStream.range(0, size)
                .mapToDouble(i -> mean + sd * StandardNormal.quantile((i + 0.5) / size))
                .toArray();
    }

    public static Scheduler scheduler(String name, int block) {
        return ServiceLoader.load(Plugin.class).stream()
                .flatMap(plugin -> plugin.get().schedulers().stream())
                .filter(provider -> provider.name().equals(name))
                .findFirst()
                .orElseThrow()
                .create(Options.of(Map.of("block", block)));
    }

    public static List<String> codes(Result result) {
        return result.warnings().stream().map(Warning::code).toList();
    }

    /** Every number must be the same, and NaN is the same as NaN. */
    public static void assertSameBits(Result actual, Result expected) {
        assertThat(actual)
                .usingRecursiveComparison()
                .withEqualsForType(Double::equals, Double.class)
                .isEqualTo(expected);
    }

    public Toy prior(String name, String prior) {
        parameters.add(Parameter.of(name, Range.REAL, name));
        priors.put(name, prior);
        return this;
    }

    public Toy epsilon(double value) {
        return with(s -> s.epsilon(new Epsilon.Fixed(value)));
    }

    public Toy with(Consumer<Settings.Builder> change) {
        change.accept(settings);
        return this;
    }

    public Toy family(IntFunction<ExponentialFamily> value) {
        family = value;
        return this;
    }

    public Toy scheduledBy(Scheduler value) {
        scheduler = value;
        return this;
    }

    public Toy updater(SiteUpdater value) {
        updater = value;
        return this;
    }

    /** Gives the run the bundled emulator, with which it chooses its own method. */
    public Toy withEmulator(Map<String, Object> options) {
        emulator = emulator(options);
        return this;
    }

    public static Emulator emulator(Map<String, Object> options) {
        return ServiceLoader.load(Plugin.class).stream()
                .flatMap(plugin -> plugin.get().emulators().stream())
                .findFirst()
                .orElseThrow()
                .create(Options.of(options));
    }

    public Toy learned() {
        return withEmulator(Map.of()).with(s -> s.likelihood(Likelihood.LEARNED));
    }

    /** Starts from a trained likelihood, and may not simulate. */
    public Toy reusing(TrainedLikelihood trained) {
        reuse = new Reuse(Optional.of(trained), false);
        return learned();
    }

    public Toy threads(int value) {
        threads = value;
        return this;
    }

    public Toy monitor(Monitor value) {
        monitor = value;
        return this;
    }

    public Result fit() {
        try (Components components = components()) {
            return Fit.fit(components, data, settings.build(), monitor);
        }
    }

    public Fit.Training train(int rows) {
        try (Components components = learned().components()) {
            return Fit.train(components, data, settings.build(), OptionalInt.of(rows), monitor);
        }
    }

    public Table data() {
        return data;
    }

    public Components components() {
        Model model = new Model() {
            @Override
            public List<Parameter> parameters() {
                return parameters;
            }

            @Override
            public List<Factor> factors(Table table, Context context) {
                return factors.apply(Factors.of(table, context, data.columns().toArray(String[]::new)));
            }
        };
        JointPrior prior = Priors.parse(priors, parameters, family.apply(1).support());
        return new Components(
                whole == null ? model : whole,
                prior,
                null,
                family.apply(prior.free().size()),
                scheduler,
                updater,
                new ThreadExecutor(threads),
                null,
                emulator,
                reuse);
    }
}
