package org.epabc.emulator.internal.network;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.epabc.emulator.internal.kernel.Kernel;
import org.epabc.emulator.internal.linear.Bytes;

/**
 * A memory of gated cells, and a network that reads those cells and the row's inputs. At each row a cell moves towards a
 * candidate by the share that its gate gives: the update-gate network of Collins, Sohl-Dickstein and Sussillo. Both follow
 * from the cells, the inputs, and a layer of features of the inputs, since a filter weighs each value by the parameters. It
 * is not changed once trained.
 */
public final class RecurrentNetwork {
    /** The gates' biases start spread between these, so that some cells last for one row and some for fifty. */
    private static final double SLOWEST = -4;

    private static final double FASTEST = 1;

    private final int cells;
    private final Network head;

    /** Each reads the inputs and a constant. */
    private final float[][] features;

    /** A row for each cell's gate, and then one for each candidate. They read the cells, and then the features and what those do. */
    private final float[][] gates;

    private RecurrentNetwork(int cells, Network head) {
        this.cells = cells;
        this.head = head;
        features = Matrices.zeros(cells, inputs() + 1);
        gates = Matrices.zeros(2 * cells, reads());
    }

    /** The architecture's first inputs are the cells, whose number is a multiple of {@link Kernel#ROWS}. */
    static RecurrentNetwork initial(Architecture architecture, int cells, RandomGenerator random) {
        RecurrentNetwork network = new RecurrentNetwork(cells, Network.initial(architecture, random));
        Matrices.randomise(network.features, network.inputs() + 1, 1, random);
        Matrices.randomise(network.gates, network.reads() - 1, 0.5, random);
        for (int i = 0; i < cells; i++) {
            network.gates[i][network.reads() - 1] = (float) (SLOWEST + (FASTEST - SLOWEST) * i / cells);
        }
        return network;
    }

    /** The head's, and then the features and the gates if there are cells. */
    List<Descent.Layer> layers() {
        List<Descent.Layer> layers = new ArrayList<>(head.layers(Soap.Pace.DRIFTING));
        if (cells > 0) {
            layers.add(Descent.Layer.of(features, inputs() + 1, inputs(), Soap.Pace.DRIFTING, true));
            layers.add(Descent.Layer.of(gates, reads(), reads() - 1, Soap.Pace.DRIFTING, true));
        }
        return layers;
    }

    /** With other weights, in the order of {@link #layers}. */
    RecurrentNetwork with(float[][][] weights) {
        int own = head.weights().length;
        RecurrentNetwork network = new RecurrentNetwork(cells, head.with(Arrays.copyOf(weights, own)));
        if (cells > 0) {
            System.arraycopy(weights[own], 0, network.features, 0, features.length);
            System.arraycopy(weights[own + 1], 0, network.gates, 0, gates.length);
        }
        return network;
    }

    int cells() {
        return cells;
    }

    /** Those of a row. */
    int inputs() {
        return head.architecture().inputs() - cells;
    }

    /** How many numbers a gate reads. */
    int reads() {
        return cells + features.length + inputs() + 1;
    }

    float[][] features() {
        return features;
    }

    float[][] gates() {
        return gates;
    }

    public Network head() {
        return head;
    }

    public void write(Bytes out) {
        head.write(out);
        out.integer(cells);
        Stream.of(features, gates).flatMap(Arrays::stream).forEach(out::floats);
    }

    public static RecurrentNetwork read(ByteBuffer in) {
        Network head = Network.read(in);
        RecurrentNetwork network = new RecurrentNetwork(
                Bytes.count(in, 2 * Float.BYTES * head.architecture().reads(0)), head);
        Stream.of(network.features, network.gates).flatMap(Arrays::stream).forEach(row -> Bytes.floats(in, row));
        return network;
    }
}
