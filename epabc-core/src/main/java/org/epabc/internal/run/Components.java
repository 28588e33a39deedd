package org.epabc.internal.run;

import java.util.Optional;
import org.epabc.api.Emulator;
import org.epabc.api.Executor;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.Model;
import org.epabc.api.Scheduler;
import org.epabc.api.SiteUpdater;
import org.epabc.api.SummaryStatistic;
import org.epabc.internal.learning.TrainedLikelihood;
import org.epabc.internal.prior.JointPrior;
import org.jspecify.annotations.Nullable;

/**
 * The components of a run, checked and ready. They can fit any number of data sets that have the labels of the first,
 * one at a time.
 *
 * @param summary null for the model's own
 * @param emulator null where the run cannot learn
 * @param recipe how to make them again on a cluster's workers, or null if they were put together by hand
 */
public record Components(
        Model model,
        JointPrior prior,
        SummaryStatistic.@Nullable Factory summary,
        ExponentialFamily family,
        Scheduler scheduler,
        SiteUpdater updater,
        Executor executor,
        @Nullable Recipe recipe,
        @Nullable Emulator emulator,
        Reuse reuse)
        implements AutoCloseable {

    public Components(
            Model model,
            JointPrior prior,
            SummaryStatistic.@Nullable Factory summary,
            ExponentialFamily family,
            Scheduler scheduler,
            SiteUpdater updater,
            Executor executor) {
        this(model, prior, summary, family, scheduler, updater, executor, null, null, Reuse.NONE);
    }

    /** These components on another executor, such as one that wraps theirs. */
    public Components on(Executor other) {
        return new Components(model, prior, summary, family, scheduler, updater, other, recipe, emulator, reuse);
    }

    /** These components, starting from a trained likelihood. */
    public Components with(TrainedLikelihood trained) {
        return new Components(
                model,
                prior,
                summary,
                family,
                scheduler,
                updater,
                executor,
                recipe,
                emulator,
                new Reuse(Optional.of(trained), true));
    }

    @Override
    public void close() {
        try {
            executor.close();
        } finally {
            model.close();
        }
    }
}
