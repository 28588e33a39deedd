package org.epabc.emulator.internal.network;

import java.util.Arrays;
import org.epabc.emulator.internal.kernel.Kernel;

/** Backpropagation of a full batch's negative log likelihood. */
final class Gradient {
    private static final int BATCH = Head.BATCH;

    private final Kernel kernel = Kernel.chosen();
    private final Architecture architecture;
    private final float[][][] weights;
    private final float[][][] gradient;
    private final Propagation propagation;
    private final Head head;
    private final float[][] ofOutputs;
    private final float[][] ofUnits;
    private final float[][] ofSums;
    private final float[][] through;
    private final float[][] byCase;
    private final float[][] transposed;
    private final float[][] ofInputs;
    private final float[][] throughInputs;

    /** The derivative by the first {@code inputs} inputs is found too. */
    Gradient(Network network, int inputs) {
        architecture = network.architecture();
        weights = network.weights();
        gradient = new Network(architecture).weights();
        propagation = new Propagation(network);
        head = architecture.head();
        int units = architecture.units();
        ofOutputs = new float[weights[architecture.layers()].length][BATCH];
        ofUnits = new float[units][BATCH];
        ofSums = new float[units][BATCH];
        through = new float[units][BATCH];
        byCase = new float[BATCH][weights[architecture.layers()][0].length];
        transposed = new float[Math.max(units, inputs)][Math.max(units, ofOutputs.length)];
        ofInputs = new float[inputs][BATCH];
        throughInputs = new float[inputs][BATCH];
    }

    /** The gradient in the shape of the weights, valid until the next call. Its padding holds anything. */
    float[][][] at(Minibatch batch) {
        head.at(propagation.forward(batch), BATCH);
        head.gradient(batch.targets(), ofOutputs);
        int layers = architecture.layers();
        ofWeights(layers, ofOutputs);
        back(layers, 0, ofOutputs, ofUnits);
        back(layers, ofUnits.length, ofOutputs, ofInputs);
        for (int layer = layers - 1; layer >= 0; layer--) {
            float[][] slopes = propagation.slopes(layer);
            for (int unit = 0; unit < ofSums.length; unit++) {
                Columns.multiply(ofUnits[unit], slopes[unit], ofSums[unit]);
            }
            ofWeights(layer, ofSums);
            back(layer, layer == 0 ? 0 : ofUnits.length, ofSums, throughInputs);
            for (int j = 0; j < ofInputs.length; j++) {
                Columns.add(ofInputs[j], throughInputs[j]);
            }
            if (layer > 0) {
                back(layer, 0, ofSums, through);
                for (int unit = 0; unit < ofSums.length; unit++) {
                    Columns.add(ofUnits[unit], through[unit]);
                }
            }
        }
        ofLabels(batch.labels());
        return gradient;
    }

    /** The sum over cases is a product with the transposed layer, so that no kernel has to sum across lanes. */
    private void ofWeights(int layer, float[][] deltas) {
        float[][] read = propagation.read(layer);
        Matrices.transpose(read, read.length, BATCH, byCase);
        kernel.multiply(deltas, byCase, gradient[layer], deltas.length, BATCH, gradient[layer][0].length);
    }

    /** By input and case, after {@link #at}. */
    float[][] ofInputs() {
        return ofInputs;
    }

    /** The derivative by what a layer reads, from the {@code first} number on. */
    private void back(int layer, int first, float[][] deltas, float[][] into) {
        Matrices.transpose(weights[layer], deltas.length, first, into.length, transposed);
        kernel.multiply(transposed, deltas, into, into.length, deltas.length, BATCH);
    }

    private void ofLabels(int[] labels) {
        float[][] vectors = gradient[gradient.length - 1];
        for (float[] vector : vectors) {
            Arrays.fill(vector, 0f);
        }
        for (int b = 0; b < labels.length && vectors.length > 0; b++) {
            int label = labels[b];
            if (label >= 0 && label < vectors.length) {
                for (int unit = 0; unit < ofSums.length; unit++) {
                    vectors[label][unit] += ofSums[unit][b];
                }
            }
        }
    }
}
