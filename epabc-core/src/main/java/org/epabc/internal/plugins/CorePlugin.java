package org.epabc.internal.plugins;

import java.util.List;
import org.epabc.api.Executor;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.Model;
import org.epabc.api.Plugin;
import org.epabc.api.Provider;
import org.epabc.api.SummaryStatistic;
import org.epabc.internal.family.Gaussian;
import org.epabc.internal.family.IndependentGammas;
import org.epabc.internal.reuse.TableModel;
import org.epabc.internal.tasks.ThreadExecutor;

/** Supplies the table of simulations, the two families, the identity summary and the executor on threads. */
public final class CorePlugin implements Plugin {
    @Override
    public List<Provider<Model>> models() {
        return List.of(TableModel.provider());
    }

    @Override
    public List<Provider<SummaryStatistic.Factory>> summaries() {
        return List.of(
                Provider.of("identity", "The observed values themselves.", options -> SummaryStatistic::identity));
    }

    @Override
    public List<Provider<ExponentialFamily.Factory>> families() {
        return List.of(
                Provider.of(
                        "gaussian", "A Gaussian with full covariance, on the working scale.", options -> Gaussian::new),
                Provider.of(
                        "gamma", "Independent Gammas, for positive parameters.", options -> IndependentGammas::new));
    }

    @Override
    public List<Provider<Executor.Factory>> executors() {
        return List.of(Provider.of("threads", "Threads on this machine.", options -> ThreadExecutor::new));
    }
}
