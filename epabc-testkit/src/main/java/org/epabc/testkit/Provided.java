package org.epabc.testkit;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.epabc.api.Emulator;
import org.epabc.api.Executor;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Scheduler;
import org.epabc.api.SiteUpdater;
import org.epabc.api.SummaryStatistic;
import org.epabc.internal.plugins.Kind;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.plugins.Resources;
import org.epabc.internal.plugins.Wiring;
import org.epabc.internal.run.Choice;

/**
 * Makes components from the plugins on the class path as a run file would, with options checked and defaults filled in.
 * So a test also proves that {@code META-INF/services} names the plugin. Each method throws {@link InputException} for
 * an unknown name or a bad option.
 */
public final class Provided {
    private Provided() {}

    public static Model model(String name, Map<String, ?> options) {
        return make(Kind.MODEL, name, options);
    }

    public static SummaryStatistic.Factory summary(String name, Map<String, ?> options) {
        return make(Kind.SUMMARY, name, options);
    }

    public static ExponentialFamily.Factory family(String name, Map<String, ?> options) {
        return make(Kind.FAMILY, name, options);
    }

    public static Scheduler scheduler(String name, Map<String, ?> options) {
        return make(Kind.SCHEDULER, name, options);
    }

    public static SiteUpdater updater(String name, Map<String, ?> options) {
        return make(Kind.UPDATER, name, options);
    }

    public static Emulator emulator(String name, Map<String, ?> options) {
        return make(Kind.EMULATOR, name, options);
    }

    public static Executor.Factory executor(String name, Map<String, ?> options) {
        return make(Kind.EXECUTOR, name, options);
    }

    private static <T> T make(Kind<T> kind, String name, Map<String, ?> options) {
        try (Registry registry = Registry.load(List.of())) {
            Choice choice = new Choice(name, Map.copyOf(options));
            return registry.find(kind, name)
                    .provider()
                    .create(Wiring.options(kind, choice, registry, Resources.in(Path.of(""))));
        }
    }
}
