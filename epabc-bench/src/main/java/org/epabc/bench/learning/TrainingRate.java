package org.epabc.bench.learning;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.epabc.bench.harness.Jmh;
import org.epabc.bench.harness.Printout;
import org.epabc.bench.harness.Sample;

/** Sets the rate of training beside that of the bare kernel. Only the operations of matrix products are counted, without padding. */
public final class TrainingRate {
    private TrainingRate() {}

    public static void main(String[] arguments) {
        Printout table = new Printout("units", "values a row", "training, GFLOP/s", "kernel, GFLOP/s", "share");
        for (int units : new int[] {32, 64}) {
            Sample kernel = rate("product", units, 1, 2.0 * units * units * TrainingBenchmark.BATCH);
            for (int replicates : new int[] {1, 16}) {
                Sample training = rate("steps", units, replicates, TrainingBenchmark.STEPS * operations(units));
                table.row(units, replicates, training, kernel, training.over(kernel));
            }
            if (units == SeriesBenchmark.UNITS) {
                Sample training = rate(
                        Jmh.measure(SeriesBenchmark.class, "steps", Map.of()),
                        SeriesBenchmark.STEPS * seriesOperations());
                table.row(units, "a series", training, kernel, training.over(kernel));
            }
        }
        table.print(0);
    }

    /** Of one step: each layer forwards, for its weights' gradient and for the optimiser, and all but the first backwards. */
    private static double operations(int units) {
        int reads = TrainingBenchmark.INPUTS + 1;
        int outputs = 2 + 3 * TrainingBenchmark.PARTS;
        int later = units + outputs;
        return 2.0 * TrainingBenchmark.BATCH * (2 * (units * reads + later * (units + reads)) + later * units)
                + turning(units, reads)
                + turning(units, units + reads)
                + turning(outputs, units + reads);
    }

    /** The same for a memory and its head. Derivatives go back to the cells, their features and the hidden units, and not to the inputs. */
    private static double seriesOperations() {
        int cells = SeriesBenchmark.CELLS;
        int units = SeriesBenchmark.UNITS;
        // The lag, its mark, six further inputs and a constant follow the parameters.
        int inputs = SeriesBenchmark.PARAMETERS + 9;
        int[][] layers = {
            {cells, inputs, 0},
            {2 * cells, 2 * cells + inputs, 2 * cells},
            {units, cells + inputs, cells},
            {units, units + cells + inputs, units + cells},
            {2 + 4 * SeriesBenchmark.PARTS, units + cells + inputs, units + cells}
        };
        return Arrays.stream(layers)
                .mapToDouble(layer ->
                        2.0 * SeriesBenchmark.ROWS * layer[0] * (2 * layer[1] + layer[2]) + turning(layer[0], layer[1]))
                .sum();
    }

    /** The optimiser turns a layer's gradient into two eigenbases, and back. */
    private static double turning(int height, int width) {
        return 4.0 * height * width * (height + width);
    }

    private static Sample rate(String method, int units, int replicates, double operations) {
        Sample micros = Jmh.measure(TrainingBenchmark.class, method, Map.of("units", units, "replicates", replicates));
        return rate(micros, operations);
    }

    private static Sample rate(Sample micros, double operations) {
        return new Sample(
                DoubleStream.of(micros.least(), micros.median(), micros.most()).map(time -> operations / time / 1e3));
    }
}
