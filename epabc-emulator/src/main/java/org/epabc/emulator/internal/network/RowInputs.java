package org.epabc.emulator.internal.network;

import java.util.Arrays;
import org.epabc.emulator.internal.linear.Autoregression;
import org.epabc.emulator.internal.linear.Lags;
import org.epabc.emulator.internal.linear.Whitening;

/**
 * What a recurrent network reads at each row of some series side by side: the regressors, the residual of the row before,
 * the sizes of the last value and of that residual, and the row's place. It stays on one thread.
 */
public final class RowInputs {
    private static final int BESIDE_REGRESSORS = 6;

    private final Autoregression regression;
    private final Lags.Shape shape;
    private final Lags lags;
    private final double[][] whitened;
    private final double[][] squashed;
    private final double[][] fitted = new double[3][Head.BATCH];
    private final float[] residuals = new float[Head.BATCH];
    private final int[] places = new int[Head.BATCH];
    private int size;
    private int row;

    public RowInputs(Autoregression regression) {
        this.regression = regression;
        shape = regression.shape();
        lags = new Lags(shape);
        whitened = new double[shape.mark() + 1][Head.BATCH];
        squashed = new double[whitened.length][Head.BATCH];
    }

    public static int count(Lags.Shape shape) {
        return shape.mark() + 1 + BESIDE_REGRESSORS;
    }

    public void start(double[][] parameters, int count) {
        size = count;
        row = 0;
        lags.start(parameters, size);
        Arrays.fill(residuals, 0f);
    }

    /** Writes the network's inputs from a column on. */
    public void at(double[][] inputs, float[][] into, int column) {
        double[][] regressors = lags.at(inputs);
        regression.whitening().apply(regressors, whitened, size);
        int mark = shape.mark();
        for (int j = 0; j <= mark; j++) {
            Whitening.squash(whitened[j], squashed[j], size);
            narrow(j < mark ? squashed[j] : regressors[j], into[j], column);
        }
        Arrays.fill(places, 0, size, row);
        regression.baseline().at(whitened, squashed, places, size, fitted);
        System.arraycopy(residuals, 0, into[mark + 1], column, size);
        magnitudes(into[mark + 1], into[mark + 2], column);
        magnitudes(into[shape.lag()], into[mark + 3], column);
        double place = Math.min(row, regression.longest());
        Arrays.fill(into[mark + 4], column, column + size, (float) (2 / (1 + place)));
        Arrays.fill(into[mark + 5], column, column + size, (float)
                (2 * Math.log1p(place) / Math.log1p(regression.longest()) - 1.5));
        Arrays.fill(into[mark + 6], column, column + size, (float) (2 * place / regression.longest() - 1));
    }

    /** The present row's place, for each series. */
    public int[] places() {
        return places;
    }

    /** Those of the row before, squashed. */
    float[] residuals() {
        return residuals;
    }

    public double[] location() {
        return fitted[0];
    }

    public double[] logScale() {
        return fitted[1];
    }

    /** {@code precision} is the reciprocal of the regression's scale at the present row. */
    public void advance(double[] values, double[] precision) {
        double[] images = lags.advance(values)[shape.lag()];
        for (int b = 0; b < size && shape.categories() == 0; b++) {
            residuals[b] =
                    Double.isNaN(values[b]) ? 0 : (float) Whitening.squash((images[b] - fitted[0][b]) * precision[b]);
        }
        row++;
    }

    private void narrow(double[] from, float[] into, int column) {
        for (int b = 0; b < size; b++) {
            into[column + b] = (float) from[b];
        }
    }

    private void magnitudes(float[] from, float[] into, int column) {
        for (int b = column; b < column + size; b++) {
            into[b] = Math.abs(from[b]) - 0.8f;
        }
    }
}
