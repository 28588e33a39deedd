package org.epabc.emulator.internal.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.epabc.api.Emulator;
import org.epabc.api.Range;
import org.epabc.emulator.internal.linear.Baseline;
import org.epabc.emulator.internal.linear.Link;
import org.epabc.emulator.internal.linear.Sample;
import org.epabc.emulator.internal.linear.Whitening;
import org.junit.jupiter.api.Test;

class MinibatchTest {
    @Test
    void aRowsMomentsGiveAGaussianTheGradientOfItsValues() {
        SplittableRandom random = new SplittableRandom(1);
        double[][] inputs = new double[Head.BATCH][];
        double[][] values = new double[Head.BATCH][];
        for (int m = 0; m < Head.BATCH; m++) {
            inputs[m] = new double[] {random.nextGaussian()};
            values[m] = random.doubles(1 + m % 9).toArray();
        }
        Emulator.Cases cases =
                new Emulator.Cases(Emulator.Kind.CONTINUOUS, Range.REAL, 1, inputs, new int[Head.BATCH], values);
        Sample sample = Sample.of(cases, Whitening.of(inputs, 1), Link.IDENTITY, random);
        Baseline baseline = Baseline.fit(sample, true);
        Minibatch all = Minibatch.of(sample, baseline, 32, false, new SplittableRandom(2))
                .get(0);
        Minibatch two = Minibatch.of(sample, baseline, 32, true, new SplittableRandom(2))
                .get(0);

        assertThat(two.targets()).hasSize(2);
        for (int output = 0; output < 2; output++) {
            assertThat(gradient(two)[output]).containsExactly(gradient(all)[output], within(1e-4f));
        }
    }

    private static float[][] gradient(Minibatch batch) {
        float[][] outputs = new float[2][Head.BATCH];
        Arrays.fill(outputs[0], 0.4f);
        Arrays.fill(outputs[1], -0.3f);
        Head head = new GaussianHead();
        head.at(outputs, Head.BATCH);
        float[][] gradient = new float[2][Head.BATCH];
        head.gradient(batch.targets(), gradient);
        return gradient;
    }
}
