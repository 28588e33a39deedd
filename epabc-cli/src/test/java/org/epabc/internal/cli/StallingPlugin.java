package org.epabc.internal.cli;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.epabc.api.Executor;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Model;
import org.epabc.api.Option;
import org.epabc.api.Parameter;
import org.epabc.api.Plugin;
import org.epabc.api.Provider;
import org.epabc.api.Range;
import org.epabc.api.Table;

/**
 * Lets a test stop a run where it likes. The executor {@code stalling} gives so many results and then only waits. The
 * model {@code flaky} throws after as many draws as a system property says, so that a resumed run can be spared.
 */
public final class StallingPlugin implements Plugin, Executor, Model {
    static final String STALLED = "stalled";
    static final String DRAWS_BEFORE_FAILURE = "epabc.test.draws";

    private final AtomicLong drawsLeft = new AtomicLong(Long.getLong(DRAWS_BEFORE_FAILURE, Long.MAX_VALUE));
    private int resultsLeft;

    @Override
    public List<Provider<Executor.Factory>> executors() {
        return List.of(Provider.of(
                "stalling",
                "Stops after some results",
                options -> threads -> {
                    resultsLeft = options.integer("after");
                    return this;
                },
                Option.of("after", Option.Type.INTEGER, "How many results to give")));
    }

    @Override
    public List<Provider<Model>> models() {
        return List.of(Provider.of("flaky", "A normal model that may fail", options -> this));
    }

    @Override
    public void run(Job job, List<byte[]> tasks, Receiver receiver) {
        for (int task = 0; task < tasks.size(); task++) {
            if (resultsLeft-- == 0) {
                System.err.println(STALLED);
            }
            while (resultsLeft < 0) {
                LockSupport.parkNanos(20_000_000);
                receiver.waiting();
            }
            receiver.accept(task, job.run(tasks.get(task)));
        }
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.of("mean", Range.REAL, "The mean"), Parameter.of("sd", Range.POSITIVE, "The spread"));
    }

    @Override
    public List<Factor> factors(Table data, Context context) {
        return Factors.of(data, context).iid((theta, random) -> {
            if (drawsLeft.decrementAndGet() < 0) {
                throw new IllegalStateException("no more draws");
            }
            return theta[0] + theta[1] * random.nextGaussian();
        });
    }

    @Override
    public void close() {}
}
