package org.epabc.emulator.internal.network;

import org.epabc.api.Emulator;
import org.epabc.emulator.internal.kernel.Kernel;
import org.epabc.emulator.internal.linear.Link;

/** A head's law for values in their own units, through a link and a regression's location and scale. It stays on one thread. */
public final class Scorer {
    private final Emulator.Kind kind;
    private final Link link;
    private final Head head;
    private final Targets targets;
    private final double[] precision = new double[Head.BATCH];
    private final double[] logSlope = new double[Head.BATCH];
    private final double[] images = new double[Head.BATCH];
    private final float[] logs = new float[Head.BATCH];
    private double[] location = new double[0];
    private double[] logScale = new double[0];
    private int size;

    public Scorer(Emulator.Kind kind, Link link, Head head) {
        this.kind = kind;
        this.link = link;
        this.head = head;
        targets = Targets.of(kind);
    }

    /** For categories, the location is added to the output of category 1. No array may change while it is in use. */
    public void at(float[][] outputs, double[] location, double[] logScale, int size) {
        this.location = location;
        this.logScale = logScale;
        this.size = size;
        for (int b = 0; b < size; b++) {
            if (kind == Emulator.Kind.CATEGORY) {
                outputs[1][b] += (float) location[b];
            } else {
                precision[b] = b > 0 && logScale[b] == logScale[b - 1] ? precision[b - 1] : Math.exp(-logScale[b]);
            }
        }
        head.at(outputs, Architecture.roundUp(size, Kernel.COLUMNS));
    }

    /** The reciprocal of the regression's scale at each case, unless the values are categories. */
    public double[] precision() {
        return precision;
    }

    public void logDensities(double[] values, double[] into) {
        standardise(values);
        head.logDensities(targets, logs);
        for (int b = 0; b < size; b++) {
            into[b] = logs[b] + logSlope[b];
        }
    }

    public void cdfs(double[] values, double[] into) {
        standardise(values);
        head.cdfs(targets, logSlope);
        System.arraycopy(logSlope, 0, into, 0, size);
    }

    private void standardise(double[] values) {
        switch (kind) {
            case CONTINUOUS -> continuous(values);
            case WHOLE -> whole(values);
            case CATEGORY -> categories(values);
        }
    }

    private void continuous(double[] values) {
        link.apply(values, images, logSlope, size);
        for (int b = 0; b < size; b++) {
            targets.set(b, (images[b] - location[b]) * precision[b]);
            logSlope[b] -= logScale[b];
        }
    }

    private void whole(double[] values) {
        double last = Double.NaN;
        double low = 0;
        double high = 0;
        for (int b = 0; b < size; b++) {
            if (values[b] != last) {
                last = values[b];
                low = link.lowerEnd(last);
                high = link.upperEnd(last);
            }
            targets.set(b, (low - location[b]) * precision[b], (high - location[b]) * precision[b]);
            logSlope[b] = 0;
        }
    }

    private void categories(double[] values) {
        for (int b = 0; b < size; b++) {
            targets.values()[b] = (float) values[b];
            logSlope[b] = 0;
        }
    }
}
