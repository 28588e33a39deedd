package org.epabc.emulator;

import java.util.Arrays;
import org.epabc.api.Emulator;
import org.epabc.emulator.internal.network.Head;
import org.epabc.emulator.internal.network.Network;
import org.epabc.emulator.internal.network.Propagation;
import org.epabc.emulator.internal.network.Scorer;
import org.jspecify.annotations.Nullable;

/** A fitted law at a batch of cases. */
final class LawBatch implements Emulator.Batch {
    private final BaselineBatch baseline;
    private final @Nullable Propagation propagation;
    private final Scorer scorer;
    private final float[][] inputs;
    private final float[][] zeros = new float[2][CAPACITY];

    private LawBatch(FittedLaw law) {
        baseline = new BaselineBatch(law);
        Network network = law.network();
        propagation = network == null ? null : new Propagation(network);
        Head head = network == null
                ? Head.of(law.kind(), 2, 0)
                : network.architecture().head();
        scorer = new Scorer(law.kind(), law.link(), head);
        inputs = new float[network == null ? 0 : law.whitening().width()][CAPACITY];
    }

    static Emulator.Batch of(FittedLaw law) {
        return law.network() == null && law.kind() == Emulator.Kind.CONTINUOUS
                ? new RegressionBatch(law)
                : new LawBatch(law);
    }

    @Override
    public void at(double[][] given, int[] labels, int size) {
        baseline.at(given, labels, size);
        for (int j = 0; j < inputs.length; j++) {
            narrow(baseline.squashed()[j], inputs[j], size);
        }
        Arrays.fill(zeros[1], 0f);
        scorer.at(
                propagation == null ? zeros : propagation.forward(inputs, labels, size),
                baseline.location(),
                baseline.logScale(),
                size);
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
