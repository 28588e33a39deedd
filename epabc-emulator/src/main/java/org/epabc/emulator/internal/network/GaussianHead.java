package org.epabc.emulator.internal.network;

import org.epabc.emulator.internal.linear.Link;
import org.epabc.emulator.internal.linear.Row;

/** A Gaussian, whose outputs correct the regression's location and log scale. */
final class GaussianHead implements Head {
    private static final double FARTHEST = 1e6;

    @Override
    public float[] initialOutputs() {
        return new float[2];
    }

    @Override
    public double[][] logDensities(float[][] outputs, Row[] rows) {
        double[][] values = standardised(outputs, rows);
        for (int b = 0; b < rows.length; b++) {
            double height = -rows[b].logScale() - Head.limited(outputs[1][b]) - LOG_ROOT_TWO_PI;
            double[] z = values[b];
            for (int k = 0; k < z.length; k++) {
                z[k] = height - z[k] * z[k] / 2;
            }
        }
        return values;
    }

    @Override
    public double[][] cdfs(float[][] outputs, Row[] rows) {
        return Link.eachValue(standardised(outputs, rows), Head::normalCdf);
    }

    @Override
    public void gradient(float[][] outputs, Row[] rows, float[][] into) {
        double[][] values = standardised(outputs, rows);
        for (int b = 0; b < rows.length; b++) {
            double sum = 0;
            double squares = 0;
            for (double z : values[b]) {
                sum += z;
                squares += z * z;
            }
            into[0][b] = (float) (-sum * Math.exp(-Head.limited(outputs[1][b])));
            into[1][b] = (float) (values[b].length - squares);
        }
    }

    private static double[][] standardised(float[][] outputs, Row[] rows) {
        double[][] values = new double[rows.length][];
        for (int b = 0; b < rows.length; b++) {
            Row row = rows[b];
            double centre = row.location() + (outputs[0][b] == 0 ? 0 : outputs[0][b] * Math.exp(row.logScale()));
            double precision = Math.exp(-row.logScale() - Head.limited(outputs[1][b]));
            double[] z = new double[row.targets().length];
            for (int k = 0; k < z.length; k++) {
                double exact = (row.targets()[k] - centre) * precision;
                z[k] = exact > FARTHEST ? FARTHEST : exact < -FARTHEST ? -FARTHEST : exact;
            }
            values[b] = z;
        }
        return values;
    }
}
