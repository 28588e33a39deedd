package org.epabc.api;

import java.util.List;

/**
 * What a jar adds to epabc. An implementation is public, has a public constructor without arguments, and is named in
 * {@code META-INF/services/org.epabc.api.Plugin}. Override the methods for the kinds that you supply.
 */
public interface Plugin {
    /** The revision of this API. It rises when the API gains something; older plugins keep working. */
    int API_VERSION = 3;

    /** The oldest revision of the API that this plugin works with. */
    default int apiVersion() {
        return 1;
    }

    /** Choices for the run file's {@code model}. */
    default List<Provider<Model>> models() {
        return List.of();
    }

    /** Choices for the run file's {@code summary}. */
    default List<Provider<SummaryStatistic.Factory>> summaries() {
        return List.of();
    }

    /** Choices for the run file's {@code family}. */
    default List<Provider<ExponentialFamily.Factory>> families() {
        return List.of();
    }

    /** Choices for the run file's {@code scheduler}. */
    default List<Provider<Scheduler>> schedulers() {
        return List.of();
    }

    /** Choices for the run file's {@code updater}. */
    default List<Provider<SiteUpdater>> updaters() {
        return List.of();
    }

    /** Choices for the run file's {@code emulator}. */
    default List<Provider<Emulator>> emulators() {
        return List.of();
    }

    /** Choices for the run file's {@code executor}. */
    default List<Provider<Executor.Factory>> executors() {
        return List.of();
    }
}
