package org.epabc.emulator.internal.network;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.api.Range;
import org.epabc.emulator.internal.kernel.Kernel;
import org.epabc.emulator.internal.linear.Bytes;
import org.epabc.emulator.internal.linear.Row;

/** The weights of a residual network whose every layer also reads the inputs. It is not changed once trained. */
public final class Network {
    private static final List<Emulator.Kind> KINDS = List.of(Emulator.Kind.values());

    private final Architecture architecture;

    /** The hidden layers' matrices, the output layer's, and last each label's addition to the first layer. */
    private final float[][][] weights;

    Network(Architecture architecture) {
        this.architecture = architecture;
        int layers = architecture.layers();
        weights = new float[layers + 2][][];
        int outputs = Architecture.roundUp(architecture.head().outputs(), Kernel.ROWS);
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

    Architecture architecture() {
        return architecture;
    }

    float[][][] weights() {
        return weights;
    }

    /** The log density of each target, or with {@code cumulative} its cdf. */
    public double[][] evaluate(Row[] rows, boolean cumulative) {
        Propagation propagation = new Propagation(this);
        Head head = architecture.head();
        double[][] values = new double[rows.length][];
        for (int from = 0; from < rows.length; from += Propagation.BATCH) {
            Row[] batch = Arrays.copyOfRange(rows, from, Math.min(rows.length, from + Propagation.BATCH));
            float[][] outputs = propagation.forward(batch);
            double[][] some = cumulative ? head.cdfs(outputs, batch) : head.logDensities(outputs, batch);
            System.arraycopy(some, 0, values, from, some.length);
        }
        return values;
    }

    /** The same under the regression alone, which is Gaussian or logistic. */
    public static double[][] without(Emulator.Kind kind, Row[] rows, boolean cumulative) {
        Head head = kind == Emulator.Kind.CATEGORY ? new CategoryHead(2) : new GaussianHead();
        float[][] zeros = new float[head.outputs()][rows.length];
        return cumulative ? head.cdfs(zeros, rows) : head.logDensities(zeros, rows);
    }

    public void write(Bytes out) {
        Architecture a = architecture;
        out.doubles(a.support().low(), a.support().high());
        IntStream.of(KINDS.indexOf(a.kind()), a.inputs(), a.units(), a.layers(), a.parts(), a.labels())
                .forEach(out::integer);
        Arrays.stream(weights).flatMap(Arrays::stream).forEach(out::floats);
    }

    public static Network read(ByteBuffer in) {
        double[] bounds = Bytes.doubles(in);
        Emulator.Kind kind = KINDS.get(in.getInt());
        Network network = new Network(new Architecture(
                kind,
                Range.open(bounds[0], bounds[1]),
                in.getInt(),
                in.getInt(),
                in.getInt(),
                in.getInt(),
                in.getInt()));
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
