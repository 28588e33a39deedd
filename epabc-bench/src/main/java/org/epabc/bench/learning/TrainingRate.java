package org.epabc.bench.learning;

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

    /** The optimiser turns a layer's gradient into two eigenbases, and back. */
    private static double turning(int height, int width) {
        return 4.0 * height * width * (height + width);
    }

    private static Sample rate(String method, int units, int replicates, double operations) {
        Sample micros = Jmh.measure(TrainingBenchmark.class, method, Map.of("units", units, "replicates", replicates));
        return new Sample(
                DoubleStream.of(micros.least(), micros.median(), micros.most()).map(time -> operations / time / 1e3));
    }
}
