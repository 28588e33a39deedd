package org.epabc.testkit;

import java.util.Map;
import org.epabc.api.Emulator;
import org.epabc.api.Executor;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.Scheduler;
import org.epabc.api.SiteUpdater;
import org.epabc.api.SummaryStatistic;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The components of core and the schedulers inherit the contracts here, because the test kit depends on them. */
class BundledComponentsTest {
    @Nested
    @ParameterizedClass
    @ValueSource(strings = {"sequential", "parallel", "block-parallel"})
    class Schedulers extends SchedulerContract {
        @Parameter
        String name;

        @Override
        protected Scheduler scheduler() {
            return Provided.scheduler(name, Map.of());
        }
    }

    @Nested
    @ParameterizedClass
    @ValueSource(strings = {"gaussian", "gamma"})
    class Families extends ExponentialFamilyContract {
        @Parameter
        String name;

        @Override
        protected ExponentialFamily.Factory family() {
            return Provided.family(name, Map.of());
        }
    }

    @Nested
    @ParameterizedClass
    @ValueSource(strings = {"recycling", "rejection"})
    class Updaters extends SiteUpdaterContract {
        @Parameter
        String name;

        @Override
        protected SiteUpdater updater() {
            return Provided.updater(name, Map.of());
        }
    }

    @Nested
    class NetworkEmulator extends EmulatorContract {
        @Override
        protected Emulator emulator() {
            return Provided.emulator("network", Map.of());
        }
    }

    @Nested
    class RecurrentNetwork extends RecurrentContract {
        @Override
        protected Emulator.Recurrent recurrent() {
            return Provided.emulator("network", Map.of()).recurrent().orElseThrow();
        }
    }

    @Nested
    class IdentitySummary extends SummaryStatisticContract {
        @Override
        protected SummaryStatistic.Factory summary() {
            return Provided.summary("identity", Map.of());
        }
    }

    @Nested
    class ThreadsExecutor extends ExecutorContract {
        @Override
        protected Executor.Factory executor() {
            return Provided.executor("threads", Map.of());
        }
    }
}
