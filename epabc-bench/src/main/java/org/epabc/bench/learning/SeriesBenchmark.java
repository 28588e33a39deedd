package org.epabc.bench.learning;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.epabc.api.Emulator;
import org.epabc.api.Range;
import org.epabc.emulator.internal.linear.Autoregression;
import org.epabc.emulator.internal.network.Architecture;
import org.epabc.emulator.internal.network.RecurrentNetwork;
import org.epabc.emulator.internal.network.RowInputs;
import org.epabc.emulator.internal.network.SeriesTraining;
import org.epabc.internal.random.Streams;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Steps of training a recurrent network of the usual size, on one thread. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
public class SeriesBenchmark {
    static final int STEPS = 1000;

    /** Those of one step: a window of 32 rows, in 32 series. */
    static final int ROWS = 32 * 32;

    static final int CELLS = 16;
    static final int UNITS = 32;
    static final int PARTS = 8;
    static final int PARAMETERS = 6;

    private SeriesTraining training;

    @Setup
    public void prepare() {
        RandomGenerator random = Streams.open(1);
        double[][] inputs = new double[4096][PARAMETERS];
        double[][] values = new double[inputs.length][128];
        Stream.of(inputs, values)
                .flatMap(Arrays::stream)
                .forEach(row -> Arrays.setAll(row, j -> random.nextExponential()));
        Emulator.Cases series = new Emulator.Cases(
                Emulator.Kind.CONTINUOUS, Range.REAL, PARAMETERS, inputs, new int[inputs.length], values);
        Autoregression regression = Autoregression.fit(series, random);
        training = new SeriesTraining(
                new Architecture(series.kind(), 0, CELLS + RowInputs.count(regression.shape()), UNITS, 2, PARTS, 0),
                CELLS,
                series,
                regression,
                random);
    }

    @Benchmark
    public RecurrentNetwork steps() {
        return training.steps(STEPS);
    }
}
