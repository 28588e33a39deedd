package org.epabc.emulator;

import java.nio.ByteBuffer;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.epabc.api.Emulator;
import org.epabc.emulator.internal.kernel.Kernel;
import org.epabc.emulator.internal.linear.Autoregression;
import org.epabc.emulator.internal.linear.Bytes;
import org.epabc.emulator.internal.network.Architecture;
import org.epabc.emulator.internal.network.Places;
import org.epabc.emulator.internal.network.RecurrentNetwork;
import org.epabc.emulator.internal.network.RowInputs;
import org.epabc.emulator.internal.network.SeriesTraining;

/** Learns whole series: a regression on the row before, and a recurrent network for what that leaves. */
record RecurrentEmulator(OptionalInt cells, OptionalInt units, OptionalInt parts) implements Emulator.Recurrent {
    /** Users keep these bytes in their trained likelihoods, so every later release must read this layout. */
    private static final int LAYOUT = 2;

    @Override
    public byte[] train(Emulator.Cases series, int room, RandomGenerator random) {
        Autoregression regression = Autoregression.fit(series, random);
        int memory = Architecture.roundUp(cells.orElse(room < 2 ? 16 : 8 * (room + 1)), Kernel.ROWS);
        Architecture architecture = new Architecture(
                series.kind(),
                regression.shape().categories(),
                memory + RowInputs.count(regression.shape()),
                units.orElse(room < 4 ? 32 : 48),
                2,
                parts.orElse(Math.min(12, 4 * (room + 1))),
                Places.count(series, regression));
        Bytes out = new Bytes();
        out.integer(LAYOUT);
        regression.write(out);
        new SeriesTraining(architecture, memory, series, regression, random)
                .run(room)
                .write(out);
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
}
