package org.epabc.emulator.internal.linear;

import java.nio.ByteBuffer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.jspecify.annotations.Nullable;

/** A regression on all cases and, where the inputs do not tell the labels apart, one on each label's residuals. */
public final class Baseline {
    private static final int ROWS_PER_TERM = 4;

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

    /** How many of the first inputs the regression takes as they are. It squashes the others. */
    public int parameters() {
        return pooled.parameters();
    }

    public double location(double[] inputs, int label) {
        return of(label).location(inputs);
    }

    public double logScale(double[] inputs, int label) {
        return of(label).logScale(inputs);
    }

    /** The locations and the log scales of cases in columns, into the first two rows of {@code into}. The third is scratch. */
    public void at(double[][] x, double[][] squashed, int[] labels, int size, double[][] into) {
        pooled.at(x, squashed, size, into);
        double[] own = new double[byLabel.length == 0 ? 0 : x.length];
        for (int b = 0; b < size && byLabel.length > 0; b++) {
            for (int j = 0; j < own.length; j++) {
                own[j] = x[j][b];
            }
            into[0][b] = location(own, labels[b]);
            into[1][b] = logScale(own, labels[b]);
        }
    }

    private Regression of(int label) {
        Regression own = label >= 0 && label < byLabel.length ? byLabel[label] : null;
        return own == null ? pooled : own;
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
        @Nullable Regression[] byLabel = new Regression[Bytes.count(in, Integer.BYTES)];
        for (int label = 0; label < byLabel.length; label++) {
            byLabel[label] = in.getInt() == 0 ? null : Regression.read(in);
        }
        return new Baseline(pooled, byLabel);
    }
}
