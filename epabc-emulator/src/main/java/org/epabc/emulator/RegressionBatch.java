package org.epabc.emulator;

import org.epabc.api.Emulator;
import org.epabc.emulator.internal.linear.Link;
import org.epabc.emulator.internal.network.Head;

/** A regression with Gaussian errors at a batch of cases. It needs no vector kernel, whose warm-up would be much of a short fit. */
final class RegressionBatch implements Emulator.Batch {
    private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);
    private static final double FARTHEST = 1e9;

    private final Link link;
    private final BaselineBatch baseline;
    private final double[] precision = new double[CAPACITY];
    private final double[] images = new double[CAPACITY];
    private final double[] logSlopes = new double[CAPACITY];
    private int size;

    RegressionBatch(FittedLaw law) {
        link = law.link();
        baseline = new BaselineBatch(law);
    }

    @Override
    public void at(double[][] inputs, int[] labels, int size) {
        this.size = size;
        baseline.at(inputs, labels, size);
        double[] logScale = baseline.logScale();
        for (int b = 0; b < size; b++) {
            precision[b] = Math.exp(-logScale[b]);
        }
    }

    @Override
    public void logDensities(double[] values, double[] into) {
        standardise(values, into);
        double[] logScale = baseline.logScale();
        for (int b = 0; b < size; b++) {
            double z = into[b] > FARTHEST || into[b] < -FARTHEST ? FARTHEST : into[b];
            into[b] = logSlopes[b] - logScale[b] - LOG_ROOT_TWO_PI - 0.5 * z * z;
        }
    }

    @Override
    public void cdfs(double[] values, double[] into) {
        standardise(values, into);
        for (int b = 0; b < size; b++) {
            into[b] = Head.normalCdf(into[b]);
        }
    }

    private void standardise(double[] values, double[] into) {
        double[] linked = link.isIdentity() ? values : images;
        if (!link.isIdentity()) {
            link.apply(values, images, logSlopes, size);
        }
        double[] location = baseline.location();
        for (int b = 0; b < size; b++) {
            into[b] = (linked[b] - location[b]) * precision[b];
        }
    }
}
