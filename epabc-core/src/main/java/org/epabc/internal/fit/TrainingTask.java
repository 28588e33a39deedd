package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.epabc.api.Emulator;
import org.epabc.api.Range;
import org.epabc.internal.learning.coding.Part;
import org.epabc.internal.random.Streams;
import org.epabc.internal.tasks.Packet;
import org.epabc.internal.tasks.Task;
import org.epabc.internal.tasks.Worker;

/**
 * Trains the law of one part. Its cases are made only when its bytes are, since they are large.
 *
 * @param earlier what was trained on a part of the cases; empty to start from nothing
 */
public record TrainingTask(
        Supplier<Emulator.Cases> cases, boolean isSeries, int room, byte[] earlier, long key, Consumer<byte[]> trained)
        implements Task {
    public static final int KIND = 6;

    private static final List<Emulator.Kind> KINDS = List.of(Emulator.Kind.values());

    /** Added to the kind of number. */
    private static final int SERIES = 64;

    @Override
    public long simulations() {
        return 0;
    }

    @Override
    public int simulator() {
        return -1;
    }

    @Override
    public boolean callsTheModel() {
        return false;
    }

    @Override
    public void write(Packet.Writer out) {
        Emulator.Cases all = cases.get();
        out.count(KIND).key(key).count(room).count(KINDS.indexOf(all.kind()) + (isSeries ? SERIES : 0));
        out.bytes(earlier);
        out.number(all.support().low())
                .number(all.support().high())
                .count(all.parameters())
                .counts(all.labels());
        out.expect(Stream.of(all.inputs(), all.values())
                .flatMap(Arrays::stream)
                .mapToLong(row -> 2L + (long) Double.BYTES * row.length)
                .sum());
        for (int m = 0; m < all.labels().length; m++) {
            out.numbers(all.inputs()[m]).numbers(all.values()[m]);
        }
    }

    @Override
    public void read(Packet.Reader in) {
        trained.accept(in.bytes());
    }

    public static void run(Worker worker, Packet.Reader in, Packet.Writer out) {
        RandomGenerator random = Streams.open(in.key());
        int room = in.count();
        int code = in.count();
        byte[] earlier = in.bytes();
        Emulator.Kind kind = KINDS.get(code % SERIES);
        Range support = Part.support(kind, in.number(), in.number());
        int parameters = in.count();
        int[] labels = in.counts();
        double[][] inputs = new double[labels.length][];
        double[][] values = new double[labels.length][];
        for (int m = 0; m < labels.length; m++) {
            inputs[m] = in.numbers();
            values[m] = in.numbers();
        }
        Emulator emulator = Objects.requireNonNull(worker.components().emulator());
        Emulator.Cases cases = new Emulator.Cases(kind, support, parameters, inputs, labels, values);
        out.bytes(
                code >= SERIES
                        ? emulator.recurrent().orElseThrow().train(cases, room, random)
                        : earlier.length == 0
                                ? emulator.train(cases, room, random)
                                : emulator.retrain(earlier, cases, room, random));
    }
}
