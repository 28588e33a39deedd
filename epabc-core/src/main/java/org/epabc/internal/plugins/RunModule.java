package org.epabc.internal.plugins;

import com.google.inject.AbstractModule;
import com.google.inject.Scopes;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.epabc.api.Emulator;
import org.epabc.api.Executor;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Scheduler;
import org.epabc.api.SiteUpdater;
import org.epabc.api.SummaryStatistic;
import org.epabc.api.Table;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.prior.Priors;
import org.epabc.internal.run.Choice;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Recipe;
import org.epabc.internal.run.Reuse;
import org.epabc.internal.run.RunSpec;
import org.jspecify.annotations.Nullable;

/**
 * Binds the components of one run. Bindings are lambdas, because for annotated methods and constructors Guice generates
 * classes, which slows every start.
 */
final class RunModule extends AbstractModule {
    private final RunSpec spec;
    private final @Nullable Table data;
    private final List<Path> plugins;
    private final Selection<Model> model;
    private final Reuse reuse;
    private final @Nullable Selection<SummaryStatistic.Factory> summary;
    private final Selection<ExponentialFamily.Factory> family;
    private final Selection<Scheduler> scheduler;
    private final Selection<SiteUpdater> updater;
    private final @Nullable Selection<Emulator> emulator;
    private final Selection<Executor.Factory> executor;
    private @Nullable Model opened;

    /** Checks every name and option, before any component starts a process or a cluster. */
    RunModule(RunSpec spec, Registry registry, Resources resources, @Nullable Table data) {
        this.spec = spec;
        this.data = data;
        plugins = registry.plugins();
        Optional<StoredModel> stored = Optional.ofNullable(spec.trained())
                .map(path -> StoredModel.read(Path.of(path), spec, registry, resources));
        reuse = new Reuse(
                stored.map(StoredModel::trained),
                stored.isEmpty() || !spec.model().equals(RunSpec.NO_MODEL));
        model = reuse.namesModel()
                ? Selection.of(Kind.MODEL, spec.model(), registry, resources)
                : stored.orElseThrow().model();
        Choice chosen = reuse.namesModel() || spec.summary() != null
                ? spec.summary()
                : stored.orElseThrow().summary();
        summary = chosen == null ? null : Selection.of(Kind.SUMMARY, chosen, registry, resources);
        family = Selection.of(Kind.FAMILY, spec.family(), registry, resources);
        scheduler = Selection.of(Kind.SCHEDULER, spec.scheduler(), registry, resources);
        updater = Selection.of(Kind.UPDATER, spec.updater(), registry, resources);
        Choice learner = spec.emulator();
        emulator = learner == null ? null : Selection.of(Kind.EMULATOR, learner, registry, resources);
        executor = Selection.of(Kind.EXECUTOR, spec.executor(), registry, resources);
    }

    @Override
    protected void configure() {
        Supplier<Model> models = once(Model.class, this::openModel);
        Supplier<ExponentialFamily> families = once(ExponentialFamily.class, () -> family(models.get()));
        Supplier<JointPrior> priors = once(
                JointPrior.class,
                () -> Priors.parse(
                        spec.prior(), models.get().parameters(), families.get().support(), data));
        Supplier<Scheduler> schedulers = once(Scheduler.class, scheduler::create);
        Supplier<SiteUpdater> updaters = once(SiteUpdater.class, updater::create);
        Supplier<Executor> executors = once(Executor.class, this::startExecutor);
        // The executor comes last, so that nothing can fail once it runs.
        bind(Components.class).toProvider(() -> {
            Emulator learner = emulator == null ? null : emulator.create();
            return new Components(
                    models.get(),
                    priors.get(),
                    summary == null ? null : summary.create(),
                    families.get(),
                    schedulers.get(),
                    updaters.get(),
                    executors.get(),
                    recipe(),
                    learner,
                    reuse);
        });
    }

    private Recipe recipe() {
        return new Recipe(
                plugins,
                new RunSpec(
                        model.checked(),
                        spec.prior(),
                        summary == null ? null : summary.checked(),
                        family.checked(),
                        scheduler.checked(),
                        updater.checked(),
                        executor.checked(),
                        spec.threads(),
                        emulator == null ? null : emulator.checked(),
                        null));
    }

    /** Releases the model of a run that could not be wired. */
    void abandon() {
        if (opened != null) {
            opened.close();
        }
    }

    /** Makes a model, for the data if there are any, and refuses one whose parameters a run file could not name. */
    static Model open(Selection<Model> selection, @Nullable Table data) {
        Model made = selection.create();
        try {
            made = data == null ? made : made.forData(data);
            Model model = made;
            List<String> names = selection.call(
                    () -> model.parameters().stream().map(Parameter::name).toList());
            if (names.isEmpty() || names.stream().distinct().count() < names.size()) {
                throw new InputException("model: the parameters of '"
                        + selection.entry().provider().name() + "' ("
                        + selection.entry().origin() + ") are " + names
                        + ". A model needs at least one, and a different name for each.");
            }
            return made;
        } catch (RuntimeException e) {
            made.close();
            throw e;
        }
    }

    private <T> Supplier<T> once(Class<T> type, com.google.inject.Provider<T> provider) {
        bind(type).toProvider(provider).in(Scopes.SINGLETON);
        return getProvider(type)::get;
    }

    private Model openModel() {
        opened = open(model, data);
        return opened;
    }

    private ExponentialFamily family(Model made) {
        int dimension = Priors.parse(spec.prior().withoutConstraints(), made.parameters(), Range.REAL, data)
                .free()
                .size();
        ExponentialFamily.Factory factory = family.create();
        return family.call(() -> requireFit(factory.create(dimension), dimension));
    }

    private static ExponentialFamily requireFit(ExponentialFamily made, int dimension) {
        if (made.dimension() != dimension
                || !List.of(Range.REAL, Range.POSITIVE).contains(made.support())) {
            throw new InputException("the family has dimension " + made.dimension() + " and support " + made.support()
                    + ". It needs dimension " + dimension + ", and the support Range.REAL or Range.POSITIVE.");
        }
        return made;
    }

    private Executor startExecutor() {
        Executor.Factory factory = executor.create();
        return executor.call(() -> factory.start(spec.threads()));
    }
}
