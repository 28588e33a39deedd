package org.epabc.emulator;

import org.epabc.api.Emulator;
import org.epabc.emulator.internal.linear.Whitening;

/** A law's inputs, and its regression's locations and log scales, at a batch of cases. */
record BaselineBatch(FittedLaw law, double[][] whitened, double[][] squashed, double[][] found) {
    private static final int CAPACITY = Emulator.Batch.CAPACITY;

    BaselineBatch(FittedLaw law) {
        this(
                law,
                new double[law.whitening().width()][CAPACITY],
                new double[law.whitening().width()][CAPACITY],
                new double[3][CAPACITY]);
    }

    void at(double[][] inputs, int[] labels, int size) {
        law.whitening().apply(inputs, whitened, size);
        // Only a network reads the parameters squashed.
        for (int j = law.network() == null ? law.baseline().parameters() : 0; j < whitened.length; j++) {
            Whitening.squash(whitened[j], squashed[j], size);
        }
        law.baseline().at(whitened, squashed, labels, size, found);
    }

    double[] location() {
        return found[0];
    }

    double[] logScale() {
        return found[1];
    }
}
