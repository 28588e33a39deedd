package org.epabc.emulator.internal.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.epabc.api.Emulator;
import org.epabc.api.Range;
import org.epabc.emulator.internal.linear.Link;
import org.epabc.emulator.internal.linear.Row;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GradientTest {
    private static final float STEP = 0.002f;

    @ParameterizedTest
    @CsvSource({"CONTINUOUS, 0", "CONTINUOUS, 3", "WHOLE, 2", "CATEGORY, 0"})
    void agreesWithFiniteDifferences(Emulator.Kind kind, int parts) {
        SplittableRandom random = new SplittableRandom(5);
        Architecture architecture = new Architecture(kind, Range.closed(0, 2), 2, 4, 3, parts, 3);
        Network network = Network.initial(architecture, random);
        float[][][] weights = network.weights();
        for (float[][] matrix : weights) {
            for (float[] row : matrix) {
                for (int k = 0; k < row.length; k++) {
                    row[k] += (float) (0.1 * random.nextGaussian());
                }
            }
        }
        Row[] batch = new Row[Propagation.BATCH];
        Arrays.setAll(
                batch,
                b -> new Row(
                        new double[] {random.nextGaussian(), random.nextGaussian()},
                        b % 4 - 1,
                        targets(kind, 1 + b % 3, random),
                        0.3,
                        0.2));

        float[][][] gradient = new Gradient(network).at(batch);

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

    private static double[] targets(Emulator.Kind kind, int count, SplittableRandom random) {
        double[] values = new double[count];
        Arrays.setAll(values, k -> kind == Emulator.Kind.CONTINUOUS ? 1.5 * random.nextGaussian() : random.nextInt(3));
        Emulator.Cases cases = new Emulator.Cases(
                kind,
                kind == Emulator.Kind.WHOLE ? Range.atLeast(0) : Range.REAL,
                0,
                new double[1][0],
                new int[1],
                new double[][] {values});
        return Link.of(cases).targets(cases)[0];
    }

    private static double loss(Network network, Row[] batch) {
        return -Arrays.stream(network.evaluate(batch, false))
                .flatMapToDouble(Arrays::stream)
                .sum();
    }
}
