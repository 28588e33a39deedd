package org.epabc.emulator.internal.network;

import org.epabc.emulator.internal.kernel.Kernel;
import org.epabc.emulator.internal.linear.Row;

/** A softmax. The regression's logit is added to the output of category 1. */
record CategoryHead(int categories) implements Head {
    @Override
    public float[] initialOutputs() {
        return new float[categories];
    }

    @Override
    public double[][] logDensities(float[][] outputs, Row[] rows) {
        double[][] values = new double[rows.length][];
        for (int b = 0; b < rows.length; b++) {
            values[b] = pick(logs(outputs, rows[b], b), rows[b]);
        }
        return values;
    }

    @Override
    public double[][] cdfs(float[][] outputs, Row[] rows) {
        double[][] values = new double[rows.length][];
        for (int b = 0; b < rows.length; b++) {
            double[] sums = logs(outputs, rows[b], b);
            for (int c = 0; c < categories; c++) {
                sums[c] = Math.min(1, Math.exp(sums[c]) + (c == 0 ? 0 : sums[c - 1]));
            }
            values[b] = pick(sums, rows[b]);
        }
        return values;
    }

    @Override
    public void gradient(float[][] outputs, Row[] rows, float[][] into) {
        for (int b = 0; b < rows.length; b++) {
            double[] logs = logs(outputs, rows[b], b);
            for (int c = 0; c < categories; c++) {
                into[c][b] = (float) (rows[b].targets().length * Math.exp(Math.max(Kernel.LOWEST, logs[c])));
            }
            for (double target : rows[b].targets()) {
                into[(int) target][b] -= 1f;
            }
        }
    }

    private double[] logs(float[][] outputs, Row row, int b) {
        double[] logs = new double[categories];
        double top = Double.NEGATIVE_INFINITY;
        for (int c = 0; c < categories; c++) {
            logs[c] = outputs[c][b] + (c == 1 ? row.location() : 0);
            top = logs[c] > top ? logs[c] : top;
        }
        double sum = 0;
        for (double log : logs) {
            sum += log == top ? 1 : Math.exp(log - top);
        }
        double logSum = top + Math.log(sum);
        for (int c = 0; c < categories; c++) {
            logs[c] -= logSum;
        }
        return logs;
    }

    private static double[] pick(double[] byCategory, Row row) {
        double[] values = new double[row.targets().length];
        for (int k = 0; k < values.length; k++) {
            values[k] = byCategory[(int) row.targets()[k]];
        }
        return values;
    }
}
