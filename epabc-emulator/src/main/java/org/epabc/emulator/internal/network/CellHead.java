package org.epabc.emulator.internal.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.epabc.emulator.internal.kernel.Kernel;
import org.epabc.emulator.internal.linear.Row;

/**
 * The law of a whole number: the mass that a mixture of logistics gives to its cell. A row's targets are the two ends of
 * each value's cell, and its outputs are those of {@link Head#spreadParts}. It takes the first cell of every row at once,
 * then the second, and so on.
 */
final class CellHead implements Head {
    private static final int BATCH = Propagation.BATCH;
    private static final float[] ZEROS = new float[BATCH];

    /** The lower end of the lowest cell, below every part's tail. */
    private static final float BOTTOM = -1e6f;

    /** Across a narrower cell the compression is as good as linear, and the difference of its ends would lose digits. */
    private static final float NARROW = 0.05f;

    private static final float NARROWEST = 1e-12f;

    private final Kernel kernel = Kernel.chosen();
    private final LogisticPart[] parts;
    private final List<Cells> cells = new ArrayList<>();
    private final double[] centres = new double[BATCH];
    private final double[] factors = new double[BATCH];
    private final float[] narrowing = new float[BATCH];
    private final Compressed low = new Compressed();
    private final Compressed high = new Compressed();

    /** A cell's width before the compression, and after it. */
    private final float[] width = new float[BATCH];

    private final float[] gap = new float[BATCH];
    private final float[] counts = new float[BATCH];
    private final float[] top = new float[BATCH];
    private final float[] sum = new float[BATCH];
    private final float[] ofLow = new float[BATCH];
    private final float[] ofHigh = new float[BATCH];
    private final float[] ofGap = new float[BATCH];
    private int columns;

    CellHead(int parts) {
        this.parts = Stream.generate(LogisticPart::new).limit(parts).toArray(LogisticPart[]::new);
    }

    @Override
    public float[] initialOutputs() {
        return Head.spreadParts(parts.length, 0.4);
    }

    @Override
    public double[][] logDensities(float[][] outputs, Row[] rows) {
        Runnable logs = () -> {
            mix();
            kernel.log(sum, columns);
        };
        return each(outputs, rows, logs, b -> (double) top[b] + sum[b]);
    }

    @Override
    public double[][] cdfs(float[][] outputs, Row[] rows) {
        return each(outputs, rows, () -> {}, b -> {
            double cdf = 0;
            for (LogisticPart part : parts) {
                cdf += part.cdf(high.u[b], b);
            }
            return Math.min(1, cdf);
        });
    }

    private double[][] each(float[][] outputs, Row[] rows, Runnable forAll, IntToDoubleFunction ofRow) {
        int most = prepare(outputs, rows);
        double[][] byCell = new double[rows.length][most];
        for (int cell = 0; cell < most; cell++) {
            transform(rows, cell);
            forAll.run();
            for (int b = 0; b < rows.length; b++) {
                byCell[b][cell] = counts[b] > 0 ? ofRow.applyAsDouble(b) : 0;
            }
        }
        double[][] values = new double[rows.length][];
        for (int b = 0; b < rows.length; b++) {
            int[] ofValue = cells.get(b).ofValue();
            values[b] = new double[ofValue.length];
            for (int k = 0; k < ofValue.length; k++) {
                values[b][k] = byCell[b][ofValue[k]];
            }
        }
        return values;
    }

    @Override
    public void gradient(float[][] outputs, Row[] rows, float[][] into) {
        int most = prepare(outputs, rows);
        Arrays.stream(parts).forEach(LogisticPart::clear);
        Arrays.fill(into[0], 0f);
        Arrays.fill(into[1], 0f);
        for (int cell = 0; cell < most; cell++) {
            transform(rows, cell);
            mix();
            for (int b = 0; b < columns; b++) {
                sum[b] = counts[b] / sum[b];
            }
            Arrays.fill(ofLow, 0f);
            Arrays.fill(ofHigh, 0f);
            Arrays.fill(ofGap, 0f);
            for (LogisticPart part : parts) {
                part.addDerivatives(sum, ofLow, ofHigh, ofGap, columns);
            }
            addLocationAndScale(into[0], into[1], rows.length);
        }
        for (int p = 0; p < parts.length; p++) {
            LogisticPart part = parts[p];
            for (int b = 0; b < rows.length; b++) {
                into[2 + p][b] = part.weight[b] * cells.get(b).ofValue().length - part.shares[b];
                into[2 + parts.length + p][b] = -part.ofMean[b];
                into[2 + 2 * parts.length + p][b] = -part.ofScale[b];
            }
        }
    }

    private void addLocationAndScale(float[] ofLocation, float[] ofScale, int rows) {
        for (int b = 0; b < rows; b++) {
            float below = low.slope[b];
            float above = high.slope[b];
            // The difference of the two slopes, in a form that does not cancel.
            float bend = -(width[b] * below * above / (below + above))
                    * ((low.z[b] + high.z[b]) * below * above / (TAIL * TAIL));
            ofLocation[b] += (ofLow[b] * below + ofHigh[b] * above + ofGap[b] * bend) * narrowing[b];
            ofScale[b] += ofLow[b] * below * low.z[b]
                    + ofHigh[b] * above * high.z[b]
                    + ofGap[b] * (above * width[b] + bend * low.z[b]);
        }
    }

    /** Works out what all values of a row share, and returns the most cells that a row has. */
    @SuppressWarnings("ReferenceEquality")
    private int prepare(float[][] outputs, Row[] rows) {
        columns = Architecture.roundUp(rows.length, Kernel.COLUMNS);
        Head.invertScale(outputs[1], narrowing, top, columns);
        cells.clear();
        int most = 0;
        for (int b = 0; b < rows.length; b++) {
            double scale = Math.exp(rows[b].logScale());
            centres[b] = rows[b].location() + outputs[0][b] * scale;
            factors[b] = narrowing[b] / scale;
            // Successive rows are often one array, the observed values.
            cells.add(
                    b > 0 && rows[b].targets() == rows[b - 1].targets()
                            ? cells.get(b - 1)
                            : Cells.of(rows[b].targets()));
            most = Math.max(most, cells.get(b).size());
        }
        Arrays.fill(sum, 0f);
        for (int p = 0; p < parts.length; p++) {
            System.arraycopy(outputs[2 + p], 0, parts[p].weight, 0, columns);
            kernel.exp(parts[p].weight, ZEROS, sum, columns);
            System.arraycopy(outputs[2 + parts.length + p], 0, parts[p].mean, 0, columns);
            Head.invertScale(outputs[2 + 2 * parts.length + p], parts[p].precision, top, columns);
        }
        for (LogisticPart part : parts) {
            for (int b = 0; b < columns; b++) {
                part.weight[b] = Math.max(part.weight[b] / sum[b], 1e-12f);
            }
        }
        return most;
    }

    /** Takes this cell of each row. A row with fewer repeats its first, which then counts for nothing. */
    private void transform(Row[] rows, int cell) {
        for (int b = 0; b < rows.length; b++) {
            Cells own = cells.get(b);
            int k = cell < own.size() ? own.firsts()[cell] : 0;
            double[] ends = rows[b].targets();
            counts[b] = cell < own.size() ? (float) own.counts()[cell] : 0f;
            low.z[b] = Compressed.limited((ends[2 * k] - centres[b]) * factors[b]);
            high.z[b] = Compressed.limited((ends[2 * k + 1] - centres[b]) * factors[b]);
            width[b] = Compressed.limited((ends[2 * k + 1] - ends[2 * k]) * factors[b]);
            top[b] = (float) ends[2 * k];
        }
        low.update(kernel, columns);
        high.update(kernel, columns);
        for (int b = 0; b < rows.length; b++) {
            low.u[b] = top[b] == Float.NEGATIVE_INFINITY ? BOTTOM : low.u[b];
            float linear = width[b] * (low.slope[b] + high.slope[b]) / 2;
            gap[b] = Math.max(NARROWEST, linear < NARROW ? linear : high.u[b] - low.u[b]);
        }
    }

    /** Leaves the mass of each row's cell as {@code sum} times the exponential of {@code top}. */
    private void mix() {
        Arrays.fill(top, -Float.MAX_VALUE);
        for (LogisticPart part : parts) {
            part.place(low.u, high.u, gap, top, columns);
        }
        Arrays.fill(sum, Float.MIN_NORMAL * BATCH);
        for (LogisticPart part : parts) {
            part.addMass(top, sum, columns);
        }
    }
}
