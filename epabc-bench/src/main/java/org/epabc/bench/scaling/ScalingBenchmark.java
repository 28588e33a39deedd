package org.epabc.bench.scaling;

import java.util.concurrent.TimeUnit;
import org.epabc.api.Table;
import org.epabc.library.EpAbc;
import org.epabc.result.Result;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Whole fits in a warm JVM. One seed does the same work on any number of threads, so their times can be divided. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1, time = 4)
@Measurement(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
public class ScalingBenchmark {
    @Param({"normal", "schlather"})
    public String model;

    @Param({"recycling", "rejection", "learned"})
    public String updater;

    @Param({"sequential", "block-parallel", "parallel"})
    public String scheduler;

    @Param({"1", "2"})
    public int threads;

    private EpAbc fit;
    private Table data;

    @Setup
    public void prepare() {
        Workload workload = Workload.of(model);
        fit = workload.fit(updater).scheduler(scheduler).threads(threads);
        data = workload.data();
    }

    @Benchmark
    public Result fit() {
        return fit.fit(data);
    }
}
