package org.epabc.emulator.internal.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epabc.emulator.internal.network.SeriesGradient.LANES;

import java.util.List;
import java.util.SplittableRandom;
import org.epabc.api.Emulator;
import org.junit.jupiter.api.Test;

class SeriesGradientTest {
    private static final float STEP = 0.002f;
    private static final int CELLS = 4;
    private static final int INPUTS = 2;

    /** Three batches of the head, so that derivatives pass within a batch and between two. */
    private static final int ROWS = 3 * Head.BATCH / LANES;

    private final float[][][] inputs = new float[ROWS][INPUTS][LANES];
    private final float[][] values = new float[ROWS][LANES];

    @Test
    void agreesWithFiniteDifferencesOfAPassRowByRow() {
        SplittableRandom random = new SplittableRandom(5);
        for (int t = 0; t < ROWS; t++) {
            for (int b = 0; b < LANES; b++) {
                inputs[t][0][b] = (float) random.nextGaussian();
                inputs[t][1][b] = t == 0 ? 0 : (float) random.nextGaussian();
                values[t][b] = (t + b) % 5 == 0 ? Float.NaN : (float) (2 * inputs[0][0][b] + random.nextGaussian());
            }
        }
        RecurrentNetwork network = RecurrentNetwork.initial(
                new Architecture(Emulator.Kind.CONTINUOUS, 0, CELLS + INPUTS, 4, 2, 2, 3), CELLS, random);
        List<Descent.Layer> layers = network.layers();
        for (Descent.Layer layer : layers) {
            for (float[] row : layer.weights()) {
                for (int k = 0; k < layer.width(); k++) {
                    row[k] += (float) (0.15 * random.nextGaussian());
                }
            }
        }
        SeriesGradient backwards = new SeriesGradient(network);
        backwards.of(new Source(), ROWS);
        float[][][] gradient = backwards.of(new Source(), ROWS);

        for (int layer = 0; layer < layers.size(); layer++) {
            double largest = 0;
            for (int i = 0; i < gradient[layer].length; i++) {
                float[] row = layers.get(layer).weights()[i];
                for (int k = 0; k < layers.get(layer).width(); k++) {
                    float kept = row[k];
                    row[k] = kept + STEP;
                    double above = loss(network);
                    row[k] = kept - STEP;
                    double slope = (above - loss(network)) / (2 * STEP);
                    row[k] = kept;
                    largest = Math.max(largest, Math.abs(slope));
                    // The step leaves an error of its square, and floats one of their precision over the step.
                    assertThat((double) gradient[layer][i][k])
                            .as("layer %d, row %d, column %d", layer, i, k)
                            .isCloseTo(slope, within(0.05 + 0.005 * Math.abs(slope)));
                }
            }
            assertThat(largest).as("the steepest slope of layer %d", layer).isGreaterThan(1);
        }
    }

    private double loss(RecurrentNetwork network) {
        Cells cells = new Cells(network);
        Propagation propagation = new Propagation(network.head());
        Head head = network.head().architecture().head();
        Source source = new Source();
        Minibatch batch = new Minibatch(
                cells.forHead(), new int[Head.BATCH], new float[0], new Targets[] {Targets.of(Emulator.Kind.CONTINUOUS)
                });
        float[] logs = new float[Head.BATCH];
        double loss = 0;
        for (int t = 0; t < ROWS; t++) {
            source.next(batch, cells.inputs(), 0);
            cells.encode(LANES);
            cells.update(0, LANES);
            head.at(propagation.forward(cells.forHead(), batch.labels(), LANES), LANES);
            head.logDensities(batch.targets()[0], logs);
            for (int b = 0; b < LANES; b++) {
                loss -= (double) batch.targets()[0].weights()[b] * logs[b];
            }
            cells.advance();
        }
        return loss;
    }

    private final class Source implements SeriesGradient.Source {
        private final float[][] memory = new float[CELLS][LANES];
        private int row;

        @Override
        public float[][] memory() {
            return memory;
        }

        @Override
        public void next(Minibatch into, float[][] columns, int column) {
            Cells.copy(inputs[row], 0, columns, column, LANES);
            for (int b = 0; b < LANES; b++) {
                boolean seen = !Float.isNaN(values[row][b]);
                into.labels()[column + b] = row;
                into.targets()[0].set(column + b, seen ? values[row][b] : 0);
                into.targets()[0].weights()[column + b] = seen ? 1 : 0;
            }
            row++;
        }
    }
}
