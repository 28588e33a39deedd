package org.epabc.library;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.epabc.api.Emulator;
import org.epabc.api.Executor;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Scheduler;
import org.epabc.api.SimulatorException;
import org.epabc.api.SiteUpdater;
import org.epabc.api.SummaryStatistic;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.internal.fit.Fit;
import org.epabc.internal.learning.TrainedLikelihood;
import org.epabc.internal.plugins.PluginFaults;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.plugins.Resources;
import org.epabc.internal.plugins.Wiring;
import org.epabc.internal.prior.PriorSpec;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Epsilon;
import org.epabc.internal.run.Likelihood;
import org.epabc.internal.run.Norm;
import org.epabc.internal.run.Settings;
import org.epabc.internal.text.Suggestions;
import org.epabc.result.Progress;
import org.epabc.result.Result;
import org.jspecify.annotations.Nullable;

/**
 * Sets up a fit and runs it.
 *
 * <pre>{@code
 * Result result = EpAbc.iid((theta, random) -> random.nextGaussian(theta[0], theta[1]))
 *         .prior("mean", "normal(800, 200)")
 *         .prior("sd", "lognormal(4, 1.5)")
 *         .epsilon(10)
 *         .fit(speeds);
 * }</pre>
 *
 * <p>Settings have the meanings and defaults of the run file's keys. Each method changes this object and returns it, so
 * use it from one thread at a time. It may fit any number of data sets. A fit prints nothing, writes no file and never
 * ends the process.
 */
public final class EpAbc {
    private final Slots slots = new Slots();
    private final Map<String, Object> priors = new LinkedHashMap<>();
    private final List<String> constraints = new ArrayList<>();
    private final Settings.Builder settings = Settings.builder();
    private final List<Path> jars = new ArrayList<>();
    private @Nullable String group;
    private @Nullable Path trained;
    private int threads = Runtime.getRuntime().availableProcessors();
    private Consumer<Progress> listener = progress -> {};
    private BooleanSupplier cancelled = () -> false;

    private EpAbc() {}

    /** A model of independent observations. {@code theta} follows the order of the calls of {@link #prior}. */
    public static EpAbc iid(Factors.Draw law) {
        return factors((data, context) -> Factors.of(data, context).iid(law));
    }

    /** A Markov chain, given its first value. {@code theta} follows the order of the calls of {@link #prior}. */
    public static EpAbc markov(Factors.ConditionalDraw law) {
        return factors((data, context) -> Factors.of(data, context).markov(law));
    }

    /** Any model, given as {@link Model#factors}. {@code theta} follows the order of the calls of {@link #prior}. */
    public static EpAbc factors(BiFunction<Table, Model.Context, List<Factor>> build) {
        EpAbc fit = new EpAbc();
        fit.slots.model.supply(() -> new LambdaModel(List.copyOf(fit.priors.keySet()), build));
        return fit;
    }

    /** A model that the caller has made, and closes. */
    public static EpAbc model(Model model) {
        EpAbc fit = new EpAbc();
        fit.slots.model.supply(() -> new BorrowedModel(model));
        return fit;
    }

    /** The model of this name, from a plugin on the class path or one that {@link #plugin} adds. */
    public static EpAbc model(String name) {
        EpAbc fit = new EpAbc();
        fit.slots.model.name(name);
        return fit;
    }

    /**
     * No model, but the likelihood in a file that {@link #train} wrote, or in the folder of a learned run. Nothing is
     * simulated, so a fit that needs more than the file holds falls short, with a warning.
     */
    public static EpAbc fromTrained(Path file) {
        return new EpAbc().trained(file);
    }

    /** Sets a parameter's prior, written as in a run file: {@code normal(0, 1)}, say, or {@code fixed(2)}. */
    public EpAbc prior(String parameter, String prior) {
        priors.put(parameter, prior);
        return this;
    }

    /**
     * Sets a prior that is a map in a run file: {@code Map.of("mean", "normal(0, 1)", "sd", "halfnormal(1)")} for a value
     * in each {@linkplain #group group}, {@code Map.of("by", "dose", "each", "normal(0, 1)")} for one at each level of a
     * column, or {@code Map.of("formula", "1 + dose", "intercept", "normal(0, 2)", "slopes", "normal(0, 1)")} for a
     * formula. The parameters of a lambda range over the real line, so groups and formulas give them as they are.
     */
    public EpAbc prior(String parameter, Map<String, ?> prior) {
        priors.put(parameter, new LinkedHashMap<>(prior));
        return this;
    }

    /** Names the column that holds each row's group. */
    public EpAbc group(String column) {
        group = column;
        return this;
    }

    /** Cuts the prior to a linear inequality in natural units, such as {@code alpha + beta < 1}. Each call adds one. */
    public EpAbc constraint(String inequality) {
        constraints.add(inequality);
        return this;
    }

    /** Sets the tolerance; 0 asks for an exact match. Left out, the engine chooses it. */
    public EpAbc epsilon(double tolerance) {
        settings.epsilon(new Epsilon.Fixed(tolerance));
        return this;
    }

    /** Chooses the least tolerance at which every site accepts this share of its simulations. */
    public EpAbc acceptance(double rate) {
        settings.epsilon(new Epsilon.Acceptance(rate));
        return this;
    }

    /** Sets the seed, from which every bit of the result follows. */
    public EpAbc seed(long seed) {
        settings.seed(seed);
        return this;
    }

    /** Sets the Monte Carlo error allowed in each posterior mean, in posterior standard deviations. */
    public EpAbc accuracy(double accuracy) {
        settings.accuracy(accuracy);
        return this;
    }

    /** Limits the number of simulated chunks. */
    public EpAbc maxSimulations(long limit) {
        settings.maxSimulations(limit);
        return this;
    }

    /** Limits the wall time. A fit that is ended by this limit cannot be repeated bit for bit. */
    public EpAbc maxTime(Duration limit) {
        settings.maxTime(limit);
        return this;
    }

    /** Limits the number of passes over the sites. */
    public EpAbc maxPasses(int limit) {
        settings.maxPasses(limit);
        return this;
    }

    /** Limits the wait for one batch of simulations, after which the fit fails. */
    public EpAbc simulatorTimeout(Duration limit) {
        settings.simulatorTimeout(limit);
        return this;
    }

    /** Sets the fraction of each site update that is applied. Left out, the engine chooses it. */
    public EpAbc damping(double alpha) {
        settings.damping(alpha);
        return this;
    }

    /** Sets the distance between summaries: {@code euclidean} or {@code maximum}. */
    public EpAbc norm(String name) {
        settings.norm(word("norm", name, Norm.values()));
        return this;
    }

    /** Sets whether each component of a summary is divided by its spread before distances are taken. */
    public EpAbc scaleSummaries(boolean scale) {
        settings.scaleSummaries(scale);
        return this;
    }

    /** Sets whether EP's answer is corrected by importance sampling. */
    public EpAbc refine(boolean refine) {
        settings.refine(refine);
        return this;
    }

    /** Sets the adjustment of a composite likelihood: {@code auto}, {@code none}, {@code simulated} or {@code sites}. */
    public EpAbc adjust(String method) {
        settings.adjust(word("adjust", method, Settings.Adjustment.values()));
        return this;
    }

    /** Sets the number of threads, which is the number of processors by default. It does not change the result. */
    public EpAbc threads(int count) {
        threads = count;
        return this;
    }

    /** Adds a plugin that is not on the class path: a jar, or a folder of jars. Its code runs with this process's rights. */
    public EpAbc plugin(Path jarOrFolder) {
        jars.add(jarOrFolder);
        return this;
    }

    /** Replaces the model's own summary with a plugin's. */
    public EpAbc summary(String name) {
        slots.summary.name(name);
        return this;
    }

    /** Replaces the model's own summary. */
    public EpAbc summary(SummaryStatistic.Factory summary) {
        slots.summary.supply(() -> summary);
        return this;
    }

    /** Chooses a plugin's approximating family. */
    public EpAbc family(String name) {
        slots.family.name(name);
        return this;
    }

    /** Sets the approximating family. */
    public EpAbc family(ExponentialFamily.Factory family) {
        slots.family.supply(() -> family);
        return this;
    }

    /** Chooses a plugin's order of site updates. */
    public EpAbc scheduler(String name) {
        slots.scheduler.name(name);
        return this;
    }

    /** Sets the order of site updates. */
    public EpAbc scheduler(Scheduler scheduler) {
        slots.scheduler.supply(() -> scheduler);
        return this;
    }

    /** Chooses a plugin's site updater. */
    public EpAbc updater(String name) {
        slots.updater.name(name);
        settings.givesUpdater(true);
        return this;
    }

    /** Sets the site updater. */
    public EpAbc updater(SiteUpdater updater) {
        slots.updater.supply(() -> updater);
        settings.givesUpdater(true);
        return this;
    }

    /** How the likelihood is found: {@code counted}, {@code learned}, {@code known} or, by default, {@code auto}. */
    public EpAbc likelihood(String method) {
        settings.likelihood(word("likelihood", method, Likelihood.values()));
        return this;
    }

    /**
     * Starts from the likelihood in a file that {@link #train} wrote, or in the folder of a learned run. It must be of
     * this model. Fresh draws test it, and more are made only if it falls short.
     */
    public EpAbc trained(Path file) {
        trained = file;
        return this;
    }

    /** Sets the share of chunks that come from a uniform law over what was observed, and not from the model. */
    public EpAbc outliers(double share) {
        settings.outliers(share);
        return this;
    }

    /**
     * Adds a quantity to {@link Result#derived}, as in {@code derived("effect", "drift[low] - drift[high]")}.
     *
     * @param arithmetic {@code + - * / ^}, {@code exp}, {@code log} and {@code sqrt}, on the names in the result
     */
    public EpAbc derived(String name, String arithmetic) {
        settings.derived(Map.of(name, arithmetic));
        return this;
    }

    /** Asks for {@link Result#forecast}: so many further rows of each whole series. */
    public EpAbc forecast(int rows) {
        settings.forecast(rows);
        return this;
    }

    /** Sets what an empty row means: {@code censored} for a draw that failed, {@code ignored} or, by default, {@code auto}. */
    public EpAbc gaps(String meaning) {
        settings.gaps(word("gaps", meaning, Settings.Gaps.values()));
        return this;
    }

    /** Chooses a plugin's emulator, which learns the likelihood. */
    public EpAbc emulator(String name) {
        slots.emulator.name(name);
        return this;
    }

    /** Sets the emulator. */
    public EpAbc emulator(Emulator emulator) {
        slots.emulator.supply(() -> emulator);
        return this;
    }

    /** Chooses a plugin's executor. */
    public EpAbc executor(String name) {
        slots.executor.name(name);
        return this;
    }

    /** Sets where simulations run. Each fit starts an executor and closes it. */
    public EpAbc executor(Executor.Factory executor) {
        slots.executor.supply(() -> executor);
        return this;
    }

    /**
     * Sets an option of a named component. Choose the component first: a change of name drops its options.
     *
     * @param key as in a run file, such as {@code scheduler.block} or {@code model.stations}
     * @param value a number, boolean, text, list, map, {@link Path} or {@link Table}, as the option's type asks
     */
    public EpAbc option(String key, Object value) {
        slots.option(key, value);
        return this;
    }

    /** Sets a listener, which is called often on the thread that called {@code fit}, and should be quick. */
    public EpAbc onProgress(Consumer<Progress> progress) {
        listener = progress;
        return this;
    }

    /** Cancels a fit once this is true. It is asked often. Interrupting the thread that called {@code fit} cancels too. */
    public EpAbc cancelWhen(BooleanSupplier condition) {
        cancelled = condition;
        return this;
    }

    /** As {@link #fit(Table)}, for one column of numbers, in which NaN is a missing value. */
    public Result fit(double... values) {
        return fit(Table.ofColumn("y", values));
    }

    /**
     * Fits the model. A result that falls short of the accuracy is returned too, so read {@link Result#status()} and
     * {@link Result#warnings()}.
     *
     * @throws InputException if a setting, a prior, a plugin or the data cannot be used
     * @throws SimulatorException if a simulation fails
     * @throws CancellationException if the fit is cancelled
     */
    public Result fit(Table data) {
        return wired(data, (components, checked) -> Fit.fit(components, data, checked, new Watch(listener, cancelled)));
    }

    /**
     * Learns the likelihood wherever the prior has its mass, and writes it to a file for {@link #trained} and
     * {@link #fromTrained}. One that falls short of the accuracy is written too, so read {@link Training#status()}.
     *
     * @param data they only show the columns and the conditions
     * @param rows the size of the data sets that the likelihood is to serve
     * @param file a new file, or a trained likelihood to replace
     * @throws InputException as {@link #fit(Table)} does, and if the file cannot be made or the budget ends before there is
     *     anything to write
     * @throws SimulatorException if a simulation fails
     * @throws CancellationException if the training is cancelled
     */
    public Training train(Table data, int rows, Path file) {
        if (rows < 1) {
            throw new InputException("rows must be at least 1, not " + rows + ".");
        }
        try (LikelihoodFile output = new LikelihoodFile(file)) {
            Fit.Training training = wired(
                    data,
                    (components, checked) ->
                            Fit.train(components, data, checked, OptionalInt.of(rows), new Watch(listener, cancelled)));
            TrainedLikelihood likelihood = training.likelihood()
                    .orElseThrow(() -> new InputException(training.warnings().stream()
                            .map(Warning::message)
                            .collect(Collectors.joining(" ", "No likelihood was trained. ", " Raise the budget."))));
            output.write(likelihood);
            return new Training(
                    training.status(),
                    training.warnings(),
                    likelihood.quality().simulations(),
                    likelihood.quality().error());
        }
    }

    private <T> T wired(Table data, BiFunction<Components, Settings, T> step) {
        Settings checked = settings.build();
        if (priors.isEmpty()) {
            throw new InputException("prior: there is none. Call prior(name, text) once for each parameter.");
        }
        try (Registry registry = Registry.load(jars, List.of(slots));
                Components components = Wiring.resolve(
                        slots.spec(new PriorSpec(priors, group, List.copyOf(constraints)), threads, trained),
                        registry,
                        Resources.in(Path.of("")),
                        data)) {
            return step.apply(components, checked);
        } catch (RuntimeException | LinkageError failure) {
            Optional<InputException> badJar =
                    failure instanceof InputException ? Optional.empty() : PluginFaults.behind(failure);
            if (badJar.isPresent()) {
                throw badJar.get();
            }
            throw failure;
        }
    }

    private static <E extends Enum<E>> E word(String key, String word, E[] values) {
        List<String> words = Arrays.stream(values)
                .map(value -> value.name().toLowerCase(Locale.ROOT))
                .toList();
        if (!words.contains(word)) {
            throw new InputException(key + ": " + Suggestions.unknown("value", word, words));
        }
        return values[words.indexOf(word)];
    }
}
