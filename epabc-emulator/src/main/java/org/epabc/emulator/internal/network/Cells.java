package org.epabc.emulator.internal.network;

import java.util.Arrays;
import java.util.stream.Stream;
import org.epabc.emulator.internal.kernel.Kernel;

/** A memory's values over one batch, whose columns are series at one row, or fewer series at successive rows. It stays on one thread. */
public final class Cells {
    private final Kernel kernel = Kernel.chosen();
    private final RecurrentNetwork network;
    private final Kernel.Gated state;
    private final float[][] inputs;
    private final float[][] withConstant;
    private final float[][] slopes;
    private final float[][] features;
    private final float[][] read;
    private final float[][] forHead;

    public Cells(RecurrentNetwork network) {
        this.network = network;
        int cells = network.cells();
        state = new Kernel.Gated(rows(cells), rows(2 * cells), rows(cells), rows(cells));
        inputs = rows(network.inputs());
        float[][] ones = rows(1);
        Arrays.fill(ones[0], 1f);
        withConstant = joined(inputs, ones);
        slopes = rows(network.features().length);
        features = rows(slopes.length);
        read = joined(state.before(), features, withConstant);
        forHead = joined(state.after(), inputs);
    }

    /** Where the row's inputs go. */
    public float[][] inputs() {
        return inputs;
    }

    /** The cells after the row, and then its inputs. */
    public float[][] forHead() {
        return forHead;
    }

    public void forget() {
        Arrays.stream(state.before()).forEach(cell -> Arrays.fill(cell, 0f));
    }

    /** Finds the features of the first columns' inputs. */
    public void encode(int columns) {
        kernel.multiply(network.features(), withConstant, slopes, slopes.length, withConstant.length, columns);
        for (int j = 0; j < slopes.length; j++) {
            kernel.activate(slopes[j], Columns.ZEROS, features[j], columns);
        }
    }

    /** Takes in the inputs and the features of some columns. */
    public void update(int from, int to) {
        kernel.multiply(network.gates(), read, state.sums(), state.sums().length, read.length, from, to);
        kernel.gate(state, from, to);
    }

    /** Makes the present row the one before. */
    public void advance() {
        copy(state.after(), 0, state.before(), 0, Head.BATCH);
    }

    Kernel.Gated state() {
        return state;
    }

    /** What the gates read. */
    float[][] read() {
        return read;
    }

    /** What the features read. */
    float[][] withConstant() {
        return withConstant;
    }

    /** Those of the features' activation. */
    float[][] slopes() {
        return slopes;
    }

    static void copy(float[][] from, int first, float[][] into, int place, int columns) {
        for (int i = 0; i < from.length; i++) {
            System.arraycopy(from[i], first, into[i], place, columns);
        }
    }

    static float[][] rows(int count) {
        return new float[count][Head.BATCH];
    }

    private static float[][] joined(float[][]... parts) {
        return Stream.of(parts).flatMap(Arrays::stream).toArray(float[][]::new);
    }
}
