package org.epabc.bench.harness;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.epabc.internal.cli.output.Digits;

/** Repeated measurements of one quantity, shown as their median and range. */
public final class Sample {
    private final double[] sorted;

    public Sample(DoubleStream values) {
        sorted = values.sorted().toArray();
    }

    public static <T> Sample of(List<T> runs, ToDoubleFunction<T> quantity) {
        return new Sample(runs.stream().mapToDouble(quantity));
    }

    public double median() {
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    public double least() {
        return sorted[0];
    }

    public double most() {
        return sorted[sorted.length - 1];
    }

    /** The ratio of the medians, and the range from the least to the most favourable pairing. */
    public String over(Sample other) {
        return show(median() / other.median(), least() / other.most(), most() / other.least());
    }

    @Override
    public String toString() {
        return show(median(), least(), most());
    }

    private static String show(double middle, double low, double high) {
        String range = " (" + Digits.significant(low, 3) + " to " + Digits.significant(high, 3) + ")";
        return Digits.significant(middle, 3) + (low < high ? range : "");
    }
}
