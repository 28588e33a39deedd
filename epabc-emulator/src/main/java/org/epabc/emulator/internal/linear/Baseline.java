package org.epabc.emulator.internal.linear;

import java.nio.ByteBuffer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.jspecify.annotations.Nullable;

/** A regression on all cases and, where the inputs do not tell the labels apart, one on each label's residuals. */
public final class Baseline {
    private static final int ROWS_PER_TERM = 4;
    private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);
    private static final double LARGEST_SQUARE = 1e12;

    private final Regression pooled;
    private final @Nullable Regression[] byLabel;

    private Baseline(Regression pooled, @Nullable Regression[] byLabel) {
        this.pooled = pooled;
        this.byLabel = byLabel;
    }

    /** With {@code gaussian}, the fit is efficient for such errors. Otherwise it is robust. */
    public static Baseline fit(Sample sample, boolean gaussian) {
        Regression pooled = new Regression(sample.parameters(), sample.inputs()[0].length);
        if (sample.isBinary()) {
            pooled.fitLogistic(sample.inputs(), sample.values());
        } else if (sample.kind() != Emulator.Kind.CATEGORY) {
            pooled.fit(sample.inputs(), sample.values(), gaussian);
        }
        return new Baseline(pooled, new Regression[0]);
    }

    public Baseline withLabels(Sample sample) {
        if (sample.kind() == Emulator.Kind.CATEGORY) {
            return this;
        }
        int width = sample.inputs()[0].length;
        @Nullable Regression[] own = new Regression[sample.labelCount()];
        IntStream.range(0, sample.labels().length)
                .boxed()
                .collect(Collectors.groupingBy(m -> sample.labels()[m]))
                .forEach((label, rows) -> {
                    if (label >= 0 && rows.size() >= ROWS_PER_TERM * (width + 1)) {
                        Regression regression = new Regression(0, width);
                        regression.fit(
                                rows.stream().map(m -> sample.inputs()[m]).toArray(double[][]::new),
                                rows.stream().map(m -> sample.values()[m]).toArray(double[][]::new),
                                false);
                        own[label] = regression;
                    }
                });
        return new Baseline(pooled, own);
    }

    public Row row(double[] inputs, int label, double[] targets) {
        Regression own = label >= 0 && label < byLabel.length ? byLabel[label] : null;
        Regression regression = own == null ? pooled : own;
        return new Row(inputs, label, targets, regression.location(inputs), regression.logScale(inputs));
    }

    /** The log densities of each case's values under the pooled regression, with Gaussian errors. */
    public double[][] gaussianLogs(Whitening whitening, double[][] inputs, double[][] values) {
        ToDoubleFunction<double[]> locations = pooled.locations();
        double[][] logs = new double[values.length][];
        double[] x = new double[inputs[0].length];
        for (int m = 0; m < logs.length; m++) {
            whitening.apply(inputs[m], x);
            logs[m] = gaussianLogs(locations.applyAsDouble(x), pooled.logScale(x), values[m]);
        }
        return logs;
    }

    private static double[] gaussianLogs(double location, double logScale, double[] values) {
        double precision = Math.exp(-logScale);
        double[] logs = new double[values.length];
        for (int k = 0; k < logs.length; k++) {
            double z = (values[k] - location) * precision;
            logs[k] = -logScale - LOG_ROOT_TWO_PI - (z * z < LARGEST_SQUARE ? z * z : LARGEST_SQUARE) / 2;
        }
        return logs;
    }

    public void write(Bytes out) {
        pooled.write(out);
        out.integer(byLabel.length);
        for (Regression own : byLabel) {
            out.integer(own == null ? 0 : 1);
            if (own != null) {
                own.write(out);
            }
        }
    }

    public static Baseline read(ByteBuffer in) {
        Regression pooled = Regression.read(in);
        @Nullable Regression[] byLabel = new Regression[in.getInt()];
        for (int label = 0; label < byLabel.length; label++) {
            byLabel[label] = in.getInt() == 0 ? null : Regression.read(in);
        }
        return new Baseline(pooled, byLabel);
    }
}
