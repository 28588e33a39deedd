package org.epabc.bench.harness;

import java.util.Map;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs a JMH benchmark as one side of a comparison. */
public final class Jmh {
    private Jmh() {}

    /** The scores of the measured iterations. Every parameter of the benchmark must be given. */
    public static Sample measure(Class<?> benchmark, String method, Map<String, ?> parameters) {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(benchmark.getName() + "." + method + "$")
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        parameters.forEach((name, value) -> options.param(name, value.toString()));
        if (Effort.isBrief()) {
            options.forks(0).warmupIterations(0).measurementIterations(1).measurementTime(TimeValue.milliseconds(50));
        }
        try {
            RunResult result = new Runner(options.build()).runSingle();
            return new Sample(result.getAggregatedResult().getIterationResults().stream()
                    .mapToDouble(iteration -> iteration.getPrimaryResult().getScore()));
        } catch (RunnerException e) {
            throw new IllegalStateException(method + " failed with " + parameters, e);
        }
    }
}
