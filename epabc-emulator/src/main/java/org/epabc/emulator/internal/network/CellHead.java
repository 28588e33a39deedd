package org.epabc.emulator.internal.network;

import java.util.Arrays;
import org.epabc.emulator.internal.kernel.Kernel;

/**
 * The law of a whole number: the mass that a mixture of logistics gives to its cell. The outputs are those of
 * {@link Head#spreadParts}. A logistic's mass between {@code a} and {@code b} is written as the product
 * {@code F(-a) F(b) (1 - exp(a - b))}, which loses no digits in a tail or over a narrow cell.
 */
final class CellHead implements Head {
    private static final float TINY = 1e-30f;

    private final Kernel kernel = Kernel.chosen();
    private final Columns shared = new Columns();
    private final int parts;
    private final float[][] weights;
    private final float[][] precisions;
    private final float[] narrowing = new float[BATCH];
    private final float[] unused = new float[BATCH];
    private final float[] sum = new float[BATCH];
    private final float[] counts = new float[BATCH];
    private final Cell[] cells;
    private float[][] outputs = new float[0][];
    private int columns;

    /** One part at one cell: its ends and width in the part's scale, {@code F(-a)}, {@code F(b)}, and so on. */
    private record Cell(
            float[] a, float[] b, float[] width, float[] above, float[] below, float[] within, float[] mass) {
        Cell() {
            this(column(), column(), column(), column(), column(), column(), column());
        }

        private static float[] column() {
            return new float[BATCH];
        }
    }

    CellHead(int parts) {
        this.parts = parts;
        weights = new float[parts][BATCH];
        precisions = new float[parts][BATCH];
        cells = new Cell[parts];
        Arrays.setAll(cells, p -> new Cell());
    }

    @Override
    public float[] initialOutputs() {
        return Head.spreadParts(parts, 0.4);
    }

    @Override
    public void at(float[][] outputs, int columns) {
        this.outputs = outputs;
        this.columns = columns;
        shared.reciprocal(outputs[1], narrowing, columns);
        shared.weights(outputs, weights, columns);
        for (int p = 0; p < parts; p++) {
            shared.reciprocal(outputs[2 + 2 * parts + p], precisions[p], columns);
        }
    }

    @Override
    public void logDensities(Targets targets, float[] into) {
        mix(targets);
        System.arraycopy(sum, 0, into, 0, columns);
        kernel.log(into, columns);
    }

    @Override
    public void cdfs(Targets targets, double[] into) {
        mix(targets);
        for (int b = 0; b < columns; b++) {
            double cdf = 0;
            for (int p = 0; p < parts; p++) {
                cdf += weights[p][b] * cells[p].below()[b];
            }
            into[b] = Math.min(1, cdf);
        }
    }

    @Override
    public void gradient(Targets[] all, float[][] into) {
        for (int j = 0; j < 2 + 3 * parts; j++) {
            Arrays.fill(into[j], 0f);
        }
        for (Targets targets : all) {
            mix(targets);
            for (int p = 0; p < parts; p++) {
                share(cells[p].mass(), targets.weights(), into[2 + p]);
                ofMean(cells[p], precisions[p], into[2 + parts + p]);
                ofScale(cells[p], into[2 + 2 * parts + p]);
            }
        }
        Columns.count(all, counts);
        for (int p = 0; p < parts; p++) {
            float[] mean = outputs[2 + parts + p];
            float[] ofMean = into[2 + parts + p];
            for (int b = 0; b < columns; b++) {
                into[2 + p][b] += counts[b] * weights[p][b];
                into[0][b] += ofMean[b] * narrowing[b];
                into[1][b] += ofMean[b] * mean[b] + into[2 + 2 * parts + p][b];
            }
        }
    }

    /** Turns a part's mass into its share of the value. */
    private void share(float[] mass, float[] weight, float[] ofLogit) {
        for (int b = 0; b < columns; b++) {
            mass[b] = mass[b] * weight[b] / sum[b];
            ofLogit[b] -= mass[b];
        }
    }

    private void ofMean(Cell cell, float[] precision, float[] into) {
        float[] share = cell.mass();
        float[] above = cell.above();
        float[] below = cell.below();
        for (int b = 0; b < columns; b++) {
            into[b] += share[b] * (above[b] - below[b]) * precision[b];
        }
    }

    private void ofScale(Cell cell, float[] into) {
        float[] share = cell.mass();
        float[] low = cell.a();
        float[] high = cell.b();
        float[] above = cell.above();
        float[] below = cell.below();
        float[] width = cell.width();
        float[] within = cell.within();
        for (int b = 0; b < columns; b++) {
            into[b] += share[b] * (high[b] * (1f - below[b]) - low[b] * (1f - above[b]));
        }
        for (int b = 0; b < columns; b++) {
            into[b] += share[b] * width[b] * (1f / within[b] - 1f);
        }
    }

    private void mix(Targets targets) {
        Arrays.fill(sum, TINY);
        for (int p = 0; p < parts; p++) {
            Cell cell = cells[p];
            end(targets.values(), p, cell.a());
            end(targets.highs(), p, cell.b());
            width(targets.widths(), precisions[p], cell.width());
            System.arraycopy(cell.a(), 0, cell.above(), 0, columns);
            kernel.exp(cell.above(), Columns.ZEROS, unused, columns);
            shared.reciprocal(cell.b(), cell.below(), columns);
            shared.reciprocal(cell.width(), cell.within(), columns);
            logistic(cell.above());
            logistic(cell.below());
            complement(cell.width(), cell.within());
            mass(cell, weights[p]);
        }
    }

    private void end(float[] ends, int p, float[] into) {
        float[] location = outputs[0];
        float[] mean = outputs[2 + parts + p];
        float[] precision = precisions[p];
        for (int b = 0; b < columns; b++) {
            into[b] = ((ends[b] - location[b]) * narrowing[b] - mean[b]) * precision[b];
        }
    }

    private void width(float[] widths, float[] precision, float[] into) {
        for (int b = 0; b < columns; b++) {
            into[b] = Math.min(1e9f, widths[b] * narrowing[b] * precision[b] + 1e-12f);
        }
    }

    private void logistic(float[] odds) {
        for (int b = 0; b < columns; b++) {
            odds[b] = 1f / (1f + odds[b]);
        }
    }

    /** Turns {@code exp(-d)} into its complement. Pade's approximant is a lower bound, and the better for a small d. */
    private void complement(float[] d, float[] power) {
        for (int b = 0; b < columns; b++) {
            float pade = d[b] / ((d[b] * (1f / 12) + 0.5f) * d[b] + 1f);
            power[b] = Math.max(pade, 1f - power[b] * 1.0000002f);
        }
    }

    private void mass(Cell cell, float[] weight) {
        float[] mass = cell.mass();
        float[] above = cell.above();
        float[] below = cell.below();
        float[] within = cell.within();
        for (int b = 0; b < columns; b++) {
            mass[b] = (above[b] * below[b] * within[b] + 1e-20f) * weight[b];
            sum[b] += mass[b];
        }
    }
}
