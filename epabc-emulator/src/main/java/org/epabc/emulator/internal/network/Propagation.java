package org.epabc.emulator.internal.network;

import java.util.Arrays;
import java.util.stream.Stream;
import org.epabc.emulator.internal.kernel.Kernel;

/** One thread's pass through a network. Each unit's values over a batch are one array. */
public final class Propagation {
    private static final int BATCH = Head.BATCH;

    private final Kernel kernel = Kernel.chosen();
    private final Architecture architecture;
    private final float[][][] weights;
    private final float[][] inputs;

    /** What each layer reads. Its first rows are the previous layer's units, and the others are the inputs. */
    private final float[][][] read;

    /** The slope of each hidden unit's activation. */
    private final float[][][] slopes;

    private final float[][] outputs;

    /** What each case's label adds to the first layer, by case and by unit. */
    private final float[][] byCase = new float[BATCH][];

    private final float[][] ofLabels;
    private final float[] noLabel;

    public Propagation(Network network) {
        architecture = network.architecture();
        weights = network.weights();
        int layers = architecture.layers();
        inputs = new float[architecture.reads(0)][BATCH];
        Arrays.fill(inputs[inputs.length - 1], 1f);
        read = new float[layers + 1][][];
        read[0] = inputs;
        for (int layer = 1; layer <= layers; layer++) {
            read[layer] = Stream.of(new float[architecture.units()][BATCH], inputs)
                    .flatMap(Arrays::stream)
                    .toArray(float[][]::new);
        }
        slopes = new float[layers][architecture.units()][BATCH];
        outputs = new float[weights[layers].length][BATCH];
        ofLabels = new float[architecture.labels() > 0 ? architecture.units() : 0][BATCH];
        noLabel = new float[architecture.units()];
    }

    /** With the regression's logits added. */
    float[][] forward(Minibatch batch) {
        forward(batch.inputs(), batch.labels(), BATCH);
        if (batch.logits().length > 0) {
            Columns.add(outputs[1], batch.logits());
        }
        return outputs;
    }

    /** The outputs, valid until the next call. */
    public float[][] forward(float[][] given, int[] labels, int size) {
        int columns = Architecture.roundUp(size, Kernel.COLUMNS);
        for (int j = 0; j < given.length; j++) {
            System.arraycopy(given[j], 0, inputs[j], 0, columns);
        }
        int layers = architecture.layers();
        for (int layer = 0; layer < layers; layer++) {
            float[][] sums = slopes[layer];
            kernel.multiply(weights[layer], read[layer], sums, sums.length, read[layer].length, columns);
            if (layer == 0 && architecture.labels() > 0) {
                addLabels(labels, size, sums);
            }
            for (int unit = 0; unit < sums.length; unit++) {
                kernel.activate(
                        sums[unit], layer == 0 ? Columns.ZEROS : read[layer][unit], read[layer + 1][unit], columns);
            }
        }
        kernel.multiply(weights[layers], read[layers], outputs, outputs.length, read[layers].length, columns);
        return outputs;
    }

    private void addLabels(int[] labels, int size, float[][] sums) {
        float[][] vectors = weights[weights.length - 1];
        for (int b = 0; b < size; b++) {
            byCase[b] = labels[b] >= 0 && labels[b] < vectors.length ? vectors[labels[b]] : noLabel;
        }
        Matrices.transpose(byCase, size, sums.length, ofLabels);
        for (int unit = 0; unit < sums.length; unit++) {
            Columns.add(sums[unit], ofLabels[unit]);
        }
    }

    float[][] read(int layer) {
        return read[layer];
    }

    float[][] slopes(int layer) {
        return slopes[layer];
    }
}
