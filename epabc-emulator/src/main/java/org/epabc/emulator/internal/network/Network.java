package org.epabc.emulator.internal.network;

import java.nio.ByteBuffer;
import java.util.Arrays;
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
        weights[layers + 1] = new float[architecture.labels()][architecture.units()];
    }

    /** A network whose law is the regression's, with random hidden layers to depart from it. */
    static Network initial(Architecture architecture, RandomGenerator random) {
        Network network = new Network(architecture);
        for (int layer = 0; layer < architecture.layers(); layer++) {
            int reads = architecture.reads(layer);
            for (float[] row : network.weights[layer]) {
                for (int k = 0; k < reads; k++) {
                    row[k] = (float) (random.nextGaussian() / Math.sqrt(reads));
                }
            }
        }
        float[] biases = architecture.head().initialOutputs();
        for (int j = 0; j < biases.length; j++) {
            network.weights[architecture.layers()][j][architecture.reads(architecture.layers()) - 1] = biases[j];
        }
        return network;
    }

    void moveTowards(Network other, float share) {
        for (int layer = 0; layer < weights.length; layer++) {
            for (int i = 0; i < weights[layer].length; i++) {
                float[] own = weights[layer][i];
                float[] theirs = other.weights[layer][i];
                for (int k = 0; k < own.length; k++) {
                    own[k] += share * (theirs[k] - own[k]);
                }
            }
        }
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
            for (float[] row : matrix) {
                for (int k = 0; k < row.length; k++) {
                    row[k] = in.getFloat();
                }
            }
        }
        return network;
    }
}
