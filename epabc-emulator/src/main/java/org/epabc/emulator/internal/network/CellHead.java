package org.epabc.emulator.internal.network;

import java.util.function.ToDoubleBiFunction;
import org.epabc.emulator.internal.linear.LeastSquares;
import org.epabc.emulator.internal.linear.Row;

/**
 * The law of a whole number: the mass that a mixture of logistics gives to its cell. A row's targets are the two ends of
 * each value's cell, and its outputs are those of {@link Head#spreadParts}.
 */
final class CellHead implements Head {
    private static final double TINY = 1e-300;

    private final int parts;
    private final double[] weights;
    private final double[] means;
    private final double[] precisions;
    private double centre;
    private double precision;

    CellHead(int parts) {
        this.parts = parts;
        weights = new double[parts];
        means = new double[parts];
        precisions = new double[parts];
    }

    /** One end of a cell: its standardised residual, and for each part its argument and both tails there. */
    private final class End {
        private final double[] arguments = new double[parts];
        private final double[] below = new double[parts];
        private final double[] above = new double[parts];
        private double z;
        private double slope;

        void set(double target) {
            z = Math.max(-1e100, Math.min(1e100, (target - centre) * precision));
            double root = Math.sqrt(1 + z * z / (TAIL * TAIL));
            double u = Math.copySign(TAIL * Math.log(Math.abs(z) / TAIL + root), z);
            slope = 1 / root;
            for (int p = 0; p < parts; p++) {
                arguments[p] = (u - means[p]) * precisions[p];
                double odds = target == Double.NEGATIVE_INFINITY ? 0 : Math.exp(-Math.abs(arguments[p]));
                double large = 1 / (1 + odds);
                below[p] = arguments[p] > 0 ? large : odds * large;
                above[p] = arguments[p] > 0 ? odds * large : large;
            }
        }
    }

    @Override
    public float[] initialOutputs() {
        return Head.spreadParts(parts, 0.4);
    }

    @Override
    public double[][] logDensities(float[][] outputs, Row[] rows) {
        return each(outputs, rows, (low, high) -> Math.log(mass(low, high)));
    }

    @Override
    public double[][] cdfs(float[][] outputs, Row[] rows) {
        return each(outputs, rows, (low, high) -> Math.min(1, LeastSquares.dot(weights, high.below)));
    }

    private double[][] each(float[][] outputs, Row[] rows, ToDoubleBiFunction<End, End> function) {
        End low = new End();
        End high = new End();
        double[][] values = new double[rows.length][];
        for (int b = 0; b < rows.length; b++) {
            prepare(outputs, rows[b], b);
            double[] ends = rows[b].targets();
            values[b] = new double[ends.length / 2];
            for (int k = 0; k < values[b].length; k++) {
                int first = firstLike(ends, k);
                if (first == k) {
                    low.set(ends[2 * k]);
                    high.set(ends[2 * k + 1]);
                }
                values[b][k] = first == k ? function.applyAsDouble(low, high) : values[b][first];
            }
        }
        return values;
    }

    @Override
    public void gradient(float[][] outputs, Row[] rows, float[][] into) {
        End low = new End();
        End high = new End();
        for (int b = 0; b < rows.length; b++) {
            prepare(outputs, rows[b], b);
            double[] ends = rows[b].targets();
            int[] counts = new int[ends.length / 2];
            for (int k = 0; k < counts.length; k++) {
                counts[firstLike(ends, k)]++;
            }
            double[] sums = new double[2 + 3 * parts];
            for (int k = 0; k < counts.length; k++) {
                if (counts[k] > 0) {
                    low.set(ends[2 * k]);
                    high.set(ends[2 * k + 1]);
                    double scale = counts[k] / mass(low, high);
                    for (int p = 0; p < parts; p++) {
                        sums[2 + p] += weights[p] * (counts[k] - scale * mass(low, high, p));
                    }
                    addEnd(high, scale, sums);
                    addEnd(low, -scale, sums);
                }
            }
            sums[0] *= Math.exp(-Head.limited(outputs[1][b]));
            for (int j = 0; j < sums.length; j++) {
                into[j][b] = (float) sums[j];
            }
        }
    }

    private void addEnd(End end, double scale, double[] sums) {
        for (int p = 0; p < parts; p++) {
            double density = scale * weights[p] * end.below[p] * end.above[p];
            sums[0] += density * precisions[p] * end.slope;
            sums[1] += density * precisions[p] * end.slope * end.z;
            sums[2 + parts + p] += density * precisions[p];
            sums[2 + 2 * parts + p] += density * end.arguments[p];
        }
    }

    /** The first value of a row that is equal to value {@code k}, among the first few. Counts often repeat. */
    private static int firstLike(double[] ends, int k) {
        for (int j = 0; j < Math.min(k, 64); j++) {
            if (ends[2 * j + 1] == ends[2 * k + 1]) {
                return j;
            }
        }
        return k;
    }

    private double mass(End low, End high) {
        double mass = TINY;
        for (int p = 0; p < parts; p++) {
            mass += weights[p] * mass(low, high, p);
        }
        return mass;
    }

    /** The difference is taken in the smaller tail, where it loses no digits. */
    private static double mass(End low, End high, int p) {
        return low.arguments[p] > 0 ? low.above[p] - high.above[p] : high.below[p] - low.below[p];
    }

    private void prepare(float[][] outputs, Row row, int b) {
        centre = row.location() + outputs[0][b] * Math.exp(row.logScale());
        precision = Math.exp(-row.logScale() - Head.limited(outputs[1][b]));
        double sum = 0;
        for (int p = 0; p < parts; p++) {
            weights[p] = Math.exp(Head.limited(outputs[2 + p][b]));
            sum += weights[p];
            means[p] = outputs[2 + parts + p][b];
            precisions[p] = Math.exp(-Head.limited(outputs[2 + 2 * parts + p][b]));
        }
        for (int p = 0; p < parts; p++) {
            weights[p] /= sum;
        }
    }
}
