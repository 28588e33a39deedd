package org.epabc.bench.learning;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.epabc.api.Emulator;
import org.epabc.api.Range;
import org.epabc.emulator.internal.kernel.Kernel;
import org.epabc.emulator.internal.linear.Baseline;
import org.epabc.emulator.internal.linear.Link;
import org.epabc.emulator.internal.linear.Sample;
import org.epabc.emulator.internal.linear.Whitening;
import org.epabc.emulator.internal.network.Architecture;
import org.epabc.emulator.internal.network.Network;
import org.epabc.emulator.internal.network.Training;
import org.epabc.internal.random.Streams;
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

/** Steps of training a mixture density network on one thread, and a bare matrix product of the size of one of its layers. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
public class TrainingBenchmark {
    static final int STEPS = 200;
    static final int BATCH = 128;
    static final int INPUTS = 8;
    static final int PARTS = 8;
    private static final int ROWS = 8192;

    @Param({"32", "64"})
    public int units;

    @Param({"1", "16"})
    public int replicates;

    private Training training;
    private float[][] weights;
    private float[][] layer;
    private float[][] sums;

    @Setup
    public void prepare() {
        RandomGenerator random = Streams.open(1);
        double[][] inputs = new double[ROWS][INPUTS];
        double[][] values = new double[ROWS][replicates];
        Stream.of(inputs, values)
                .flatMap(Arrays::stream)
                .forEach(row -> Arrays.setAll(row, j -> random.nextExponential()));
        Emulator.Cases cases =
                new Emulator.Cases(Emulator.Kind.CONTINUOUS, Range.REAL, INPUTS, inputs, new int[ROWS], values);
        Sample sample = Sample.of(cases, Whitening.of(inputs, INPUTS), Link.IDENTITY, random);
        Architecture architecture = new Architecture(cases.kind(), sample.categories(), INPUTS, units, 2, PARTS, 0);
        training = new Training(architecture, sample, Baseline.fit(sample, false), random);
        weights = new float[units][units];
        layer = new float[units][BATCH];
        sums = new float[units][BATCH];
        Stream.of(weights, layer).flatMap(Arrays::stream).forEach(row -> Arrays.fill(row, 0.5f));
    }

    @Benchmark
    public Network steps() {
        return training.steps(STEPS);
    }

    @Benchmark
    public float[][] product() {
        Kernel.chosen().multiply(weights, layer, sums, units, units, BATCH);
        return sums;
    }
}
