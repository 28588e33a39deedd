package org.epabc.emulator.internal.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.epabc.api.Emulator;
import org.epabc.api.Range;
import org.epabc.emulator.internal.linear.Link;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GradientTest {
    private static final float STEP = 0.002f;

    @ParameterizedTest
    @CsvSource({"CONTINUOUS, 0", "CONTINUOUS, 3", "WHOLE, 2", "CATEGORY, 0"})
    void agreesWithFiniteDifferences(Emulator.Kind kind, int parts) {
        SplittableRandom random = new SplittableRandom(5);
        Architecture architecture = new Architecture(kind, kind == Emulator.Kind.CATEGORY ? 3 : 0, 2, 4, 3, parts, 3);
        Network network = Network.initial(architecture, random);
        float[][][] weights = network.weights();
        for (float[][] matrix : weights) {
            for (float[] row : matrix) {
                for (int k = 0; k < row.length; k++) {
                    row[k] += (float) (0.1 * random.nextGaussian());
                }
            }
        }
        Minibatch batch = batch(kind, random);

        float[][][] gradient = new Gradient(network, 0).at(batch);

        for (int layer = 0; layer < weights.length; layer++) {
            int width = layer <= architecture.layers() ? architecture.reads(layer) : architecture.units();
            for (int i = 0; i < weights[layer].length; i++) {
                for (int k = 0; k < width; k++) {
                    float[] row = weights[layer][i];
                    float kept = row[k];
                    row[k] = kept + STEP;
                    double above = loss(network, batch);
                    row[k] = kept - STEP;
                    double slope = (above - loss(network, batch)) / (2 * STEP);
                    row[k] = kept;
                    // The step leaves an error of its square, and floats one of their precision over the step.
                    assertThat((double) gradient[layer][i][k])
                            .as("layer %d, row %d, column %d", layer, i, k)
                            .isCloseTo(slope, within(0.1 + 0.005 * Math.abs(slope)));
                }
            }
        }
    }

    /** Cases with one to three values each, some of which count twice. */
    private static Minibatch batch(Emulator.Kind kind, SplittableRandom random) {
        float[][] inputs = new float[2][Head.BATCH];
        int[] labels = new int[Head.BATCH];
        Targets[] targets = {Targets.of(kind), Targets.of(kind), Targets.of(kind)};
        for (int b = 0; b < Head.BATCH; b++) {
            inputs[0][b] = (float) random.nextGaussian();
            inputs[1][b] = (float) random.nextGaussian();
            labels[b] = b % 4 - 1;
            for (int k = 0; k <= b % 3; k++) {
                draw(kind, targets[k], b, random);
                targets[k].weights()[b] = b % 5 == 0 ? 2 : 1;
            }
        }
        return new Minibatch(inputs, labels, new float[0], targets);
    }

    private static void draw(Emulator.Kind kind, Targets targets, int b, SplittableRandom random) {
        Link link = Link.of(Emulator.Kind.WHOLE, Range.atLeast(0));
        int count = random.nextInt(3);
        switch (kind) {
            case CONTINUOUS -> targets.set(b, 1.5 * random.nextGaussian());
            case WHOLE -> targets.set(b, link.lowerEnd(count) - 0.3, link.upperEnd(count) - 0.3);
            case CATEGORY -> targets.set(b, count);
        }
    }

    private static double loss(Network network, Minibatch batch) {
        Head head = network.architecture().head();
        head.at(new Propagation(network).forward(batch.inputs(), batch.labels(), Head.BATCH), Head.BATCH);
        float[] logs = new float[Head.BATCH];
        double loss = 0;
        for (Targets targets : batch.targets()) {
            head.logDensities(targets, logs);
            for (int b = 0; b < Head.BATCH; b++) {
                loss -= (double) targets.weights()[b] * logs[b];
            }
        }
        return loss;
    }
}
