package org.epabc.emulator.internal.network;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.emulator.internal.kernel.Kernel;
import org.epabc.emulator.internal.linear.Bytes;

/** The weights of a residual network whose every layer also reads the inputs. It is not changed once trained. */
public final class Network {

    private final Architecture architecture;

    /** The hidden layers' matrices, the output layer's, and last each label's addition to the first layer. */
    private final float[][][] weights;

    Network(Architecture architecture) {
        this.architecture = architecture;
        int layers = architecture.layers();
        weights = new float[layers + 2][][];
        int outputs = Architecture.roundUp(architecture.head().initialOutputs().length, Kernel.ROWS);
        for (int layer = 0; layer <= layers; layer++) {
            int columns = Architecture.roundUp(architecture.reads(layer), Kernel.COLUMNS);
            weights[layer] = new float[layer < layers ? architecture.units() : outputs][columns];
        }
        weights[layers + 1] =
                new float[architecture.labels()][Architecture.roundUp(architecture.units(), Kernel.COLUMNS)];
    }

    /** A network whose law is the regression's, with random hidden layers to depart from it. */
    static Network initial(Architecture architecture, RandomGenerator random) {
        Network network = new Network(architecture);
        for (int layer = 0; layer < architecture.layers(); layer++) {
            Matrices.randomise(network.weights[layer], architecture.reads(layer), 1, random);
        }
        float[] biases = architecture.head().initialOutputs();
        for (int j = 0; j < biases.length; j++) {
            network.weights[architecture.layers()][j][architecture.reads(architecture.layers()) - 1] = biases[j];
        }
        return network;
    }

    /** Its matrices, as training moves them. The biases and the outputs' linear terms are no part of its freedom to overfit. */
    List<Descent.Layer> layers() {
        return layers(Soap.Pace.SETTLING);
    }

    List<Descent.Layer> layers(Soap.Pace pace) {
        List<Descent.Layer> layers = new ArrayList<>();
        int units = architecture.units();
        for (int layer = 0; layer <= architecture.layers(); layer++) {
            int reads = architecture.reads(layer);
            boolean isOutput = layer == architecture.layers();
            // A wide network trains for long, and its middle layers then do as well without.
            boolean turnsRows = isOutput || layer == 0 || units <= Kernel.COLUMNS || pace == Soap.Pace.DRIFTING;
            layers.add(Descent.Layer.of(weights[layer], reads, isOutput ? units : reads - 1, pace, turnsRows));
        }
        float[][] labels = weights[layers.size()];
        layers.add(new Descent.Layer(labels, units, units - 1, Adam.of(labels)::direct));
        return layers;
    }

    Network with(float[][][] others) {
        Network network = new Network(architecture);
        System.arraycopy(others, 0, network.weights, 0, weights.length);
        return network;
    }

    public Architecture architecture() {
        return architecture;
    }

    float[][][] weights() {
        return weights;
    }

    public void write(Bytes out) {
        Architecture a = architecture;
        out.kind(a.kind());
        IntStream.of(a.categories(), a.inputs(), a.units(), a.layers(), a.parts(), a.labels())
                .forEach(out::integer);
        Arrays.stream(weights).flatMap(Arrays::stream).forEach(out::floats);
    }

    public static Network read(ByteBuffer in) {
        Emulator.Kind kind = Bytes.kind(in);
        int[] sizes = new int[6];
        Arrays.setAll(sizes, j -> Bytes.count(in, Float.BYTES));
        Architecture a = new Architecture(kind, sizes[0], sizes[1], sizes[2], sizes[3], sizes[4], sizes[5]);
        double rows = (double) a.units() * a.layers() + a.categories() + a.parts();
        Bytes.require(rows * a.reads(0) + (rows + a.labels() - a.units()) * a.units() <= in.remaining());
        Network network = new Network(a);
        for (float[][] matrix : network.weights) {
            Arrays.stream(matrix).forEach(row -> Bytes.floats(in, row));
        }
        return network;
    }
}
