package org.epabc.bench.kernel;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.Simulator;
import org.epabc.api.SummaryStatistic;
import org.epabc.bench.harness.Jmh;
import org.epabc.bench.harness.Sample;
import org.epabc.internal.random.Streams;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The stages of a process's kernel, in microseconds for each field or parameter value. The parameter values lie around
 * those of a {@link Setting}, on a square of side 70, which is about the paper's region.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
public class KernelBenchmark {
    private static final int FIELDS = 512;
    private static final int POINTS = 32;

    /** Any other process of {@link Setting} may be given. */
    @Param("schlather")
    public String process;

    @Param({"20", "79", "500"})
    public int stations;

    /** A JVM chooses its kernel once, so each value needs a fork of its own. */
    @Param({"widest", "256", "128", "scalar"})
    public String kernel;

    private final RandomGenerator random = Streams.open(2);
    private final double[][] points = new double[POINTS][];
    private double[] summaries;
    private double[] fields;
    private Simulator simulator;
    private Simulator.Sampler sampler;
    private SummaryStatistic summary;

    /** Runs one stage on the kernel that a fit would use. */
    public static Sample measure(String stage, String process, int stations) {
        return Jmh.measure(
                KernelBenchmark.class, stage, Map.of("process", process, "stations", stations, "kernel", "widest"));
    }

    @Setup
    public void prepare() {
        System.setProperty("epabc.kernel", kernel.equals("widest") ? "" : kernel);
        Setting setting = Setting.of(process);
        Factor.Simulated year = setting.year(stations, random, this::checkKernel);
        simulator = year.simulator();
        summary = year.summary();
        sampler = simulator.at(setting.theta());
        Arrays.setAll(points, m -> setting.nearby(random));
        summaries = new double[FIELDS * summary.dimension()];
        fields = new double[FIELDS * stations];
        sampler.draw(random, FIELDS, fields, 0);
    }

    /** Does nothing but write the fields' memory. */
    @Benchmark
    @OperationsPerInvocation(FIELDS)
    public double[] baseline() {
        Arrays.fill(fields, 1);
        return fields;
    }

    @Benchmark
    @OperationsPerInvocation(POINTS)
    public double[] setUp() {
        simulator.simulate(points, 0, random, fields);
        return fields;
    }

    @Benchmark
    @OperationsPerInvocation(FIELDS)
    public double[] field() {
        sampler.draw(random, FIELDS, fields, 0);
        return fields;
    }

    @Benchmark
    @OperationsPerInvocation(FIELDS)
    public double[] summary() {
        summary.summarise(fields, FIELDS, summaries);
        return summaries;
    }

    @Benchmark
    @OperationsPerInvocation(FIELDS)
    public double[] fieldAndSummary() {
        sampler.draw(random, FIELDS, fields, 0);
        summary.summarise(fields, FIELDS, summaries);
        return summaries;
    }

    /** A field and its summary, with a new parameter value each time. */
    @Benchmark
    @OperationsPerInvocation(POINTS)
    public double[] newParameters() {
        simulator.simulate(points, 1, random, fields);
        summary.summarise(fields, POINTS, summaries);
        return summaries;
    }

    /** Fails the benchmark if another kernel would be timed than the one that it names. */
    private void checkKernel(String key, Object value) {
        if (key.equals("kernel") && !value.toString().contains(kernel.equals("widest") ? "vector" : kernel)) {
            throw new IllegalStateException("asked for the kernel " + kernel + ", and got " + value);
        }
    }
}
