package org.epabc.emulator;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import org.epabc.api.Emulator;

/** The bundled emulator. The sizes are the user's, where they are given. */
record NetworkEmulator(OptionalInt units, OptionalInt parts, OptionalInt cells) implements Emulator {
    @Override
    public byte[] train(Cases cases, int room, RandomGenerator random) {
        return new LawSearch(cases, room, units, parts, random).simplest().toBytes();
    }

    @Override
    public byte[] retrain(byte[] earlier, Cases cases, int room, RandomGenerator random) {
        return new LawSearch(cases, room, units, parts, random)
                .from(FittedLaw.read(ByteBuffer.wrap(earlier)))
                .toBytes();
    }

    @Override
    public Law read(byte[] trained) {
        return FittedLaw.read(ByteBuffer.wrap(trained));
    }

    @Override
    public Optional<Recurrent> recurrent() {
        return Optional.of(new RecurrentEmulator(cells, units, parts));
    }
}
