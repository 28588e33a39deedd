package org.epabc.emulator;

import java.util.Arrays;
import org.epabc.api.Emulator;
import org.epabc.emulator.internal.linear.Whitening;
import org.epabc.emulator.internal.network.Head;
import org.epabc.emulator.internal.network.Network;
import org.epabc.emulator.internal.network.Propagation;
import org.epabc.emulator.internal.network.Scorer;
import org.jspecify.annotations.Nullable;

/** A fitted law at a batch of cases. */
final class LawBatch implements Emulator.Batch {
    private final FittedLaw law;
    private final @Nullable Propagation propagation;
    private final Scorer scorer;
    private final double[][] whitened;
    private final double[][] squashed;
    private final float[][] inputs;
    private final float[][] zeros = new float[2][CAPACITY];
    private final double[] location = new double[CAPACITY];
    private final double[] logScale = new double[CAPACITY];
    private final double[] scratch = new double[CAPACITY];

    LawBatch(FittedLaw law) {
        this.law = law;
        Network network = law.network();
        propagation = network == null ? null : new Propagation(network);
        Head head = network == null
                ? Head.of(law.kind(), 2, 0)
                : network.architecture().head();
        scorer = new Scorer(law.kind(), law.link(), head);
        whitened = new double[law.whitening().width()][CAPACITY];
        squashed = new double[whitened.length][CAPACITY];
        inputs = new float[network == null ? 0 : whitened.length][CAPACITY];
    }

    @Override
    public void at(double[][] given, int[] labels, int size) {
        law.whitening().apply(given, whitened, size);
        for (int j = 0; j < whitened.length; j++) {
            Whitening.squash(whitened[j], squashed[j], size);
        }
        law.baseline().at(whitened, squashed, labels, size, new double[][] {location, logScale, scratch});
        for (int j = 0; j < inputs.length; j++) {
            narrow(squashed[j], inputs[j], size);
        }
        Arrays.fill(zeros[1], 0f);
        scorer.at(propagation == null ? zeros : propagation.forward(inputs, labels, size), location, logScale, size);
    }

    @Override
    public void logDensities(double[] values, double[] into) {
        scorer.logDensities(values, into);
    }

    @Override
    public void cdfs(double[] values, double[] into) {
        scorer.cdfs(values, into);
    }

    private static void narrow(double[] from, float[] into, int size) {
        for (int b = 0; b < size; b++) {
            into[b] = (float) from[b];
        }
    }
}
