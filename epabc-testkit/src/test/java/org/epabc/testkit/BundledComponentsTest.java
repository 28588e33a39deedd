package org.epabc.testkit;

import java.util.Map;
import org.epabc.api.Executor;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.Scheduler;
import org.epabc.api.SiteUpdater;
import org.epabc.api.SummaryStatistic;
import org.junit.jupiter.api.Nested;

/** The components of core and the schedulers inherit the contracts here, because the test kit depends on them. */
class BundledComponentsTest {
    @Nested
    class SequentialScheduler extends SchedulerContract {
        @Override
        protected Scheduler scheduler() {
            return Provided.scheduler("sequential", Map.of());
        }
    }

    @Nested
    class ParallelScheduler extends SchedulerContract {
        @Override
        protected Scheduler scheduler() {
            return Provided.scheduler("parallel", Map.of());
        }
    }

    @Nested
    class BlockParallelScheduler extends SchedulerContract {
        @Override
        protected Scheduler scheduler() {
            return Provided.scheduler("block-parallel", Map.of());
        }
    }

    @Nested
    class GaussianFamily extends ExponentialFamilyContract {
        @Override
        protected ExponentialFamily.Factory family() {
            return Provided.family("gaussian", Map.of());
        }
    }

    @Nested
    class GammaFamily extends ExponentialFamilyContract {
        @Override
        protected ExponentialFamily.Factory family() {
            return Provided.family("gamma", Map.of());
        }
    }

    @Nested
    class RecyclingUpdater extends SiteUpdaterContract {
        @Override
        protected SiteUpdater updater() {
            return Provided.updater("recycling", Map.of());
        }
    }

    @Nested
    class RejectionUpdater extends SiteUpdaterContract {
        @Override
        protected SiteUpdater updater() {
            return Provided.updater("rejection", Map.of());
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
