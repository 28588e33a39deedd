package org.epabc.emulator;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.epabc.api.Emulator;
import org.epabc.emulator.internal.linear.Baseline;
import org.epabc.emulator.internal.linear.Bytes;
import org.epabc.emulator.internal.linear.Link;
import org.epabc.emulator.internal.linear.Whitening;
import org.epabc.emulator.internal.network.Network;
import org.jspecify.annotations.Nullable;

/** A law in three steps: a link function, a regression for the location and scale, and a network for the rest. */
record FittedLaw(
        Emulator.Kind kind,
        Whitening whitening,
        Link link,
        Baseline baseline,
        @Nullable Network network) implements Emulator.Law {
    /** Users keep these bytes in their trained likelihoods, so every later release must read this layout. */
    private static final int LAYOUT = 1;

    @Override
    public double[][] logDensities(Emulator.Cases cases) {
        return evaluate(cases, false);
    }

    @Override
    public double[][] cdfs(Emulator.Cases cases) {
        return evaluate(cases, true);
    }

    @Override
    public Optional<Emulator.Batch> batch() {
        return Optional.of(LawBatch.of(this));
    }

    private double[][] evaluate(Emulator.Cases cases, boolean cumulative) {
        int capacity = Emulator.Batch.CAPACITY;
        Emulator.Batch batch = LawBatch.of(this);
        double[][] found = new double[cases.labels().length][];
        double[][] inputs = new double[whitening.width()][capacity];
        int[] labels = new int[capacity];
        for (int from = 0; from < found.length; from += capacity) {
            int size = Math.min(capacity, found.length - from);
            int longest = 0;
            for (int b = 0; b < size; b++) {
                for (int j = 0; j < inputs.length; j++) {
                    inputs[j][b] = cases.inputs()[from + b][j];
                }
                labels[b] = cases.labels()[from + b];
                found[from + b] = new double[cases.values()[from + b].length];
                longest = Math.max(longest, found[from + b].length);
            }
            batch.at(inputs, labels, size);
            for (int k = 0; k < longest; k++) {
                evaluate(batch, cumulative, cases.values(), found, new int[] {from, size, k});
            }
        }
        return found;
    }

    /** Value {@code k} of the cases from {@code from} on, or the last of a case that has fewer. */
    private static void evaluate(
            Emulator.Batch batch, boolean cumulative, double[][] all, double[][] found, int[] place) {
        int from = place[0];
        int k = place[2];
        double[] values = new double[place[1]];
        for (int b = 0; b < values.length; b++) {
            double[] row = all[from + b];
            values[b] = row.length == 0 ? 0 : row[Math.min(k, row.length - 1)];
        }
        if (cumulative) {
            batch.cdfs(values, values);
        } else {
            batch.logDensities(values, values);
        }
        for (int b = 0; b < values.length; b++) {
            if (k < found[from + b].length) {
                found[from + b][k] = values[b];
            }
        }
    }

    byte[] toBytes() {
        Bytes out = new Bytes();
        out.integer(LAYOUT);
        out.kind(kind);
        whitening.write(out);
        out.doubles(link.low(), link.high(), link.largest());
        baseline.write(out);
        out.integer(network == null ? 0 : 1);
        if (network != null) {
            network.write(out);
        }
        return out.toArray();
    }

    static FittedLaw read(ByteBuffer in) {
        Bytes.require(in.getInt() == LAYOUT);
        Emulator.Kind kind = Bytes.kind(in);
        Whitening whitening = Whitening.read(in);
        double[] bounds = Bytes.doubles(in);
        Baseline baseline = Baseline.read(in);
        Link link = new Link(bounds[0], bounds[1], bounds[2]);
        return new FittedLaw(kind, whitening, link, baseline, in.getInt() == 0 ? null : Network.read(in));
    }
}
