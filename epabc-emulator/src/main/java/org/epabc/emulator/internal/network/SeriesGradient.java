package org.epabc.emulator.internal.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epabc.emulator.internal.kernel.Kernel;

/**
 * Backpropagation through time. The memory must go row by row, and a few series side by side are enough for it. The head
 * and the sums over cases take several rows of those at once, so that they fill a batch.
 */
final class SeriesGradient {
    static final int LANES = 32;
    private static final int ROWS = Head.BATCH / LANES;

    private final Kernel kernel = Kernel.chosen();
    private final RecurrentNetwork network;
    private final Gradient head;
    private final float[][][] gradient;
    private final List<Stretch> stretches = new ArrayList<>();
    private final float[][] recurrent;
    private final float[][] carried;
    private final float[][] through;
    private final float[][] byCase;
    private final float[][] ofFeatures;
    private final float[][] fromFeatures;
    private final float[][][] products;

    /** Some series side by side, as they are read. */
    interface Source {
        /** The cells after the last row that was read, in the first columns. */
        float[][] memory();

        /** Writes the next row of each series from this column on. One that has no value there gets the weight 0. */
        void next(Minibatch into, float[][] inputs, int column);
    }

    /** Some successive rows, with the derivative of their own likelihood by their cells. */
    private record Stretch(Cells cells, Minibatch batch, float[][] ofCells) {}

    SeriesGradient(RecurrentNetwork network) {
        this.network = network;
        int cells = network.cells();
        head = new Gradient(network.head(), cells);
        gradient = network.layers().stream()
                .map(layer -> Matrices.like(layer.weights()))
                .toArray(float[][][]::new);
        recurrent = new float[cells][2 * cells];
        carried = Cells.rows(cells);
        through = Cells.rows(cells);
        ofFeatures = Cells.rows(network.features().length);
        fromFeatures = new float[ofFeatures.length][2 * cells];
        products = new float[][][] {Matrices.like(network.features()), Matrices.like(network.gates())};
        byCase = Matrices.zeros(Head.BATCH, network.reads());
    }

    /** The gradient of the negative log likelihood of at least the next so many rows. It is valid until the next call. */
    float[][][] of(Source source, int rows) {
        int count = (rows + ROWS - 1) / ROWS;
        while (stretches.size() < count) {
            stretches.add(stretch());
        }
        for (float[][] matrix : gradient) {
            clear(matrix);
        }
        for (int k = 0; k < count; k++) {
            forward(source, stretches.get(k));
        }
        if (network.cells() > 0) {
            Matrices.transpose(network.gates(), 2 * network.cells(), network.cells(), recurrent);
            Matrices.transpose(
                    network.gates(), 2 * network.cells(), network.cells(), fromFeatures.length, fromFeatures);
            clear(carried);
            clear(through);
            for (int k = count - 1; k >= 0; k--) {
                back(stretches.get(k));
            }
        }
        return gradient;
    }

    private Stretch stretch() {
        Cells cells = new Cells(network);
        Architecture architecture = network.head().architecture();
        float[] logits = new float[architecture.categories() == 2 ? Head.BATCH : 0];
        return new Stretch(
                cells,
                new Minibatch(
                        cells.forHead(), new int[Head.BATCH], logits, new Targets[] {Targets.of(architecture.kind())}),
                Cells.rows(network.cells()));
    }

    private void forward(Source source, Stretch stretch) {
        Kernel.Gated state = stretch.cells().state();
        for (int column = 0; column < Head.BATCH; column += LANES) {
            source.next(stretch.batch(), stretch.cells().inputs(), column);
        }
        stretch.cells().encode(Head.BATCH);
        for (int column = 0; column < Head.BATCH; column += LANES) {
            Cells.copy(
                    column == 0 ? source.memory() : state.after(),
                    Math.max(0, column - LANES),
                    state.before(),
                    column,
                    LANES);
            stretch.cells().update(column, column + LANES);
        }
        Cells.copy(state.after(), Head.BATCH - LANES, source.memory(), 0, LANES);
        float[][][] own = head.at(stretch.batch());
        for (int layer = 0; layer < own.length; layer++) {
            add(gradient[layer], own[layer]);
        }
        Cells.copy(head.ofInputs(), 0, stretch.ofCells(), 0, Head.BATCH);
    }

    private void back(Stretch stretch) {
        Kernel.Gated state = stretch.cells().state();
        for (int column = Head.BATCH - LANES; column >= 0; column -= LANES) {
            // What the later rows pass back stands in the columns of the next one.
            int later = (column + LANES) % Head.BATCH;
            kernel.gateGradient(state, stretch.ofCells(), carried, through, later - column, column, column + LANES);
            kernel.multiply(
                    recurrent, state.sums(), through, through.length, state.sums().length, column, column + LANES);
        }
        ofWeights(1, state.sums(), stretch.cells().read());
        Matrices.multiply(fromFeatures, state.sums(), state.sums().length, ofFeatures);
        for (int j = 0; j < ofFeatures.length; j++) {
            Columns.multiply(ofFeatures[j], stretch.cells().slopes()[j], ofFeatures[j]);
        }
        ofWeights(0, ofFeatures, stretch.cells().withConstant());
    }

    /** Adds to the gradient of the features, which are layer 0, or of the gates. */
    private void ofWeights(int layer, float[][] deltas, float[][] read) {
        Matrices.transpose(read, read.length, Head.BATCH, byCase);
        add(
                gradient[gradient.length - products.length + layer],
                Matrices.multiply(deltas, byCase, Head.BATCH, products[layer]));
    }

    private static void clear(float[][] matrix) {
        Arrays.stream(matrix).forEach(row -> Arrays.fill(row, 0f));
    }

    private static void add(float[][] sums, float[][] terms) {
        for (int i = 0; i < sums.length; i++) {
            float[] sum = sums[i];
            float[] term = terms[i];
            for (int k = 0; k < sum.length; k++) {
                sum[k] += term[k];
            }
        }
    }
}
