package org.epabc.library;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.epabc.api.Emulator;
import org.epabc.api.Executor;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Plugin;
import org.epabc.api.Provider;
import org.epabc.api.Scheduler;
import org.epabc.api.SiteUpdater;
import org.epabc.api.SummaryStatistic;
import org.epabc.internal.prior.PriorSpec;
import org.epabc.internal.run.RunSpec;
import org.epabc.internal.text.Suggestions;
import org.jspecify.annotations.Nullable;

/** A fit's choices of components. It is a plugin, so that the caller's objects are wired like any others. */
final class Slots implements Plugin {
    final Slot<Model> model = new Slot<>("");
    final Slot<SummaryStatistic.Factory> summary = new Slot<>("");
    final Slot<ExponentialFamily.Factory> family = new Slot<>("gaussian");
    final Slot<Scheduler> scheduler = new Slot<>("block-parallel");
    final Slot<SiteUpdater> updater = new Slot<>("recycling");
    final Slot<Emulator> emulator = new Slot<>("network");
    final Slot<Executor.Factory> executor = new Slot<>("threads");

    /** Sets an option, given its key in a run file, such as {@code scheduler.block}. */
    void option(String key, Object value) {
        Map<String, Slot<?>> slots = new TreeMap<>(Map.of(
                "model",
                model,
                "summary",
                summary,
                "family",
                family,
                "scheduler",
                scheduler,
                "updater",
                updater,
                "emulator",
                emulator,
                "executor",
                executor));
        String[] parts = key.split("\\.", 2);
        Slot<?> slot = slots.get(parts[0]);
        if (slot == null || parts.length < 2) {
            throw new InputException(Suggestions.quote(key)
                    + " is not the key of an option. Write a component, a dot and the option's name, as in scheduler.block. The components are: "
                    + String.join(", ", slots.keySet()) + ".");
        }
        slot.option(parts[1], value);
    }

    RunSpec spec(PriorSpec priors, int threads, @Nullable Path trained) {
        return new RunSpec(
                model.choice(),
                priors,
                summary.isEmpty() ? null : summary.choice(),
                family.choice(),
                scheduler.choice(),
                updater.choice(),
                executor.choice(),
                threads,
                emulator.choice(),
                trained == null ? null : trained.toString());
    }

    @Override
    public List<Provider<Model>> models() {
        return model.providers();
    }

    @Override
    public List<Provider<SummaryStatistic.Factory>> summaries() {
        return summary.providers();
    }

    @Override
    public List<Provider<ExponentialFamily.Factory>> families() {
        return family.providers();
    }

    @Override
    public List<Provider<Scheduler>> schedulers() {
        return scheduler.providers();
    }

    @Override
    public List<Provider<SiteUpdater>> updaters() {
        return updater.providers();
    }

    @Override
    public List<Provider<Emulator>> emulators() {
        return emulator.providers();
    }

    @Override
    public List<Provider<Executor.Factory>> executors() {
        return executor.providers();
    }
}
