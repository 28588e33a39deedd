package org.epabc.internal.plugins;

import java.util.List;
import java.util.function.Function;
import org.epabc.api.Emulator;
import org.epabc.api.Executor;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.Model;
import org.epabc.api.Plugin;
import org.epabc.api.Provider;
import org.epabc.api.Scheduler;
import org.epabc.api.SiteUpdater;
import org.epabc.api.SummaryStatistic;

/**
 * A kind of extension.
 *
 * @param <T> what its providers make
 */
public final class Kind<T> {
    public static final Kind<Model> MODEL = new Kind<>("model", Plugin::models);
    public static final Kind<SummaryStatistic.Factory> SUMMARY = new Kind<>("summary", Plugin::summaries);
    public static final Kind<ExponentialFamily.Factory> FAMILY = new Kind<>("family", Plugin::families);
    public static final Kind<Scheduler> SCHEDULER = new Kind<>("scheduler", Plugin::schedulers);
    public static final Kind<SiteUpdater> UPDATER = new Kind<>("updater", Plugin::updaters);
    public static final Kind<Emulator> EMULATOR = new Kind<>("emulator", Plugin::emulators);
    public static final Kind<Executor.Factory> EXECUTOR = new Kind<>("executor", Plugin::executors);
    public static final List<Kind<?>> ALL = List.of(MODEL, SUMMARY, FAMILY, SCHEDULER, UPDATER, EMULATOR, EXECUTOR);

    private final String key;
    private final Function<Plugin, List<Provider<T>>> providers;

    private Kind(String key, Function<Plugin, List<Provider<T>>> providers) {
        this.key = key;
        this.providers = providers;
    }

    /** Its key in a run file. */
    public String key() {
        return key;
    }

    List<Provider<T>> providers(Plugin plugin) {
        return providers.apply(plugin);
    }

    @Override
    public String toString() {
        return key;
    }
}
