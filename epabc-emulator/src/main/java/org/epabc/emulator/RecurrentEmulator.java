package org.epabc.emulator;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.emulator.internal.kernel.Kernel;
import org.epabc.emulator.internal.linear.Autoregression;
import org.epabc.emulator.internal.linear.Bytes;
import org.epabc.emulator.internal.linear.Lags;
import org.epabc.emulator.internal.network.Architecture;
import org.epabc.emulator.internal.network.Places;
import org.epabc.emulator.internal.network.RecurrentNetwork;
import org.epabc.emulator.internal.network.RowInputs;
import org.epabc.emulator.internal.network.SeriesTraining;

/**
 * Learns whole series: a regression on the row before, and a recurrent network for what that leaves. One number of several
 * may not depend on the parameters at all, as a reward given its choice does not. What a network finds there is noise, which
 * adds up over data whose rewards follow another law. So the parameters must prove their use on series that are held out.
 */
record RecurrentEmulator(OptionalInt cells, OptionalInt units, OptionalInt parts) implements Emulator.Recurrent {
    /** Users keep these bytes in their trained likelihoods, so every later release must read this layout. */
    private static final int LAYOUT = 2;

    private static final int HELD_OUT_ONE_IN = 8;
    private static final int FEWEST_HELD_OUT = 32;
    private static final int MOST_HELD_OUT = 2048;
    private static final double STANDARD_ERRORS = 2;

    @Override
    public byte[] train(Emulator.Cases all, int room, RandomGenerator random) {
        int count = all.values().length;
        boolean alone = all.inputs()[0].length == all.parameters();
        int heldOut = alone || count < HELD_OUT_ONE_IN * FEWEST_HELD_OUT
                ? 0
                : Math.min(MOST_HELD_OUT, count / HELD_OUT_ONE_IN);
        Emulator.Cases series = new Emulator.Cases(
                all.kind(),
                all.support(),
                all.parameters(),
                Arrays.copyOf(all.inputs(), count - heldOut),
                Arrays.copyOf(all.labels(), count - heldOut),
                Arrays.copyOf(all.values(), count - heldOut));
        Autoregression regression = Autoregression.fit(series, random);
        RecurrentNetwork network = network(series, regression, room, random);

        Bytes out = new Bytes();
        out.integer(LAYOUT);
        (heldOut == 0 || usesParameters(regression, network, all, count - heldOut)
                        ? regression
                        : regression.withoutParameters())
                .write(out);
        network.write(out);
        return out.toArray();
    }

    @Override
    public Supplier<Emulator.Memory> read(byte[] trained) {
        ByteBuffer in = ByteBuffer.wrap(trained);
        Bytes.require(in.getInt() == LAYOUT);
        Autoregression regression = Autoregression.read(in);
        RecurrentNetwork network = RecurrentNetwork.read(in);
        return () -> new LawMemory(regression, network);
    }

    private RecurrentNetwork network(
            Emulator.Cases series, Autoregression regression, int room, RandomGenerator random) {
        int memory = Architecture.roundUp(cells.orElse(room < 2 ? 16 : 8 * (room + 1)), Kernel.ROWS);
        Architecture architecture = new Architecture(
                series.kind(),
                regression.shape().categories(),
                memory + RowInputs.count(regression.shape()),
                units.orElse(room < 4 ? 32 : 48),
                2,
                parts.orElse(Math.min(12, 4 * (room + 1))),
                Places.count(series, regression));
        return new SeriesTraining(architecture, memory, series, regression, random).run(room);
    }

    /** Whether the series from the {@code first} on are clearly likelier at their own parameters than at the mean ones. */
    private static boolean usesParameters(
            Autoregression regression, RecurrentNetwork network, Emulator.Cases series, int first) {
        double[] own = logLikelihoods(regression, network, series, first);
        double[] atMean = logLikelihoods(regression.withoutParameters(), network, series, first);
        // The limit keeps a few wild series from deciding.
        double[] gains = IntStream.range(0, own.length)
                .mapToDouble(m -> Math.max(-1, Math.min(1, own[m] - atMean[m])))
                .toArray();
        return Arrays.stream(gains).sum()
                > STANDARD_ERRORS
                        * Math.sqrt(
                                Arrays.stream(gains).map(gain -> gain * gain).sum());
    }

    private static double[] logLikelihoods(
            Autoregression regression, RecurrentNetwork network, Emulator.Cases series, int first) {
        int capacity = Emulator.Batch.CAPACITY;
        Emulator.Memory memory = new LawMemory(regression, network);
        Lags.Shape shape = regression.shape();
        double[] sums = new double[series.values().length - first];
        double[][] given = new double[shape.lag()][capacity];
        double[] values = new double[capacity];
        double[] logs = new double[capacity];
        for (int from = 0; from < sums.length; from += capacity) {
            int[] some = IntStream.range(first + from, first + Math.min(sums.length, from + capacity))
                    .toArray();
            shape.parametersOf(series, some, given);
            memory.start(given, some.length);
            for (int row = 0, longest = Lags.longest(series, some); row < longest; row++) {
                shape.rowOf(series, some, row, given, values);
                memory.at(given);
                memory.logDensities(values, logs);
                memory.advance(values);
                for (int b = 0; b < some.length; b++) {
                    sums[from + b] += Double.isNaN(values[b]) ? 0 : logs[b];
                }
            }
        }
        return sums;
    }
}
