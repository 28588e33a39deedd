package org.epabc.emulator.internal.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.epabc.api.Emulator;
import org.epabc.emulator.internal.linear.Baseline;
import org.epabc.emulator.internal.linear.Link;
import org.epabc.emulator.internal.linear.Sample;
import org.epabc.emulator.internal.linear.Whitening;

/**
 * The cases of one step of training, laid out once as the network reads them.
 *
 * @param logits what the regression adds to the output of category 1; empty where it adds nothing
 * @param targets each case's first value, then its second, and so on
 */
public record Minibatch(float[][] inputs, int[] labels, float[] logits, Targets[] targets) {
    /** The cases in a random order, in rows that are cut to the {@code longest} length. The first ones fill up the last batch. */
    public static List<Minibatch> of(
            Sample sample, Baseline baseline, int longest, boolean isGaussian, RandomGenerator random) {
        int count = 0;
        for (double[] values : sample.raw()) {
            count += (values.length + longest - 1) / longest;
        }
        int[] cases = new int[count];
        int[] starts = new int[count];
        for (int m = 0, row = 0; m < sample.labels().length; m++) {
            for (int from = 0; from < sample.raw()[m].length; from += longest, row++) {
                int other = random.nextInt(row + 1);
                cases[row] = cases[other];
                starts[row] = starts[other];
                cases[other] = m;
                starts[other] = from;
            }
        }
        List<Minibatch> batches = new ArrayList<>();
        for (int first = 0; first < count; first += Head.BATCH) {
            Builder builder = new Builder(sample, baseline, isGaussian);
            for (int b = 0; b < Head.BATCH; b++) {
                int row = (first + b) % count;
                builder.add(
                        b, cases[row], starts[row], Math.min(sample.raw()[cases[row]].length, starts[row] + longest));
            }
            batches.add(builder.build());
        }
        return batches;
    }

    private static final class Builder {
        private final Sample sample;
        private final Baseline baseline;
        private final boolean isGaussian;
        private final float[][] inputs;
        private final int[] labels = new int[Head.BATCH];
        private final float[] logits;
        private final List<Targets> targets = new ArrayList<>();

        Builder(Sample sample, Baseline baseline, boolean isGaussian) {
            this.isGaussian = isGaussian;
            this.sample = sample;
            this.baseline = baseline;
            inputs = new float[sample.inputs()[0].length][Head.BATCH];
            logits = new float[sample.isBinary() ? Head.BATCH : 0];
        }

        void add(int b, int m, int from, int to) {
            double[] x = sample.inputs()[m];
            for (int j = 0; j < x.length; j++) {
                inputs[j][b] = (float) Whitening.squash(x[j]);
            }
            labels[b] = sample.labels()[m];
            double location = baseline.location(x, labels[b]);
            double precision = Math.exp(-baseline.logScale(x, labels[b]));
            if (logits.length > 0) {
                logits[b] = (float) location;
            }

            if (isGaussian && to - from > 2) {
                addMoments(b, Arrays.copyOfRange(sample.values()[m], from, to), location, precision);
            } else if (sample.kind() == Emulator.Kind.CONTINUOUS) {
                for (int k = from; k < to; k++) {
                    counted(k - from, b, 1).set(b, (sample.values()[m][k] - location) * precision);
                }
            } else {
                addDiscrete(b, Arrays.copyOfRange(sample.raw()[m], from, to), location, precision);
            }
        }

        /** Two values with a row's mean and variance have its likelihood under any Gaussian. */
        private void addMoments(int b, double[] values, double location, double precision) {
            double mean = 0;
            for (double value : values) {
                mean += (value - location) * precision / values.length;
            }
            double variance = 0;
            for (double value : values) {
                double gap = (value - location) * precision - mean;
                variance += gap * gap / values.length;
            }
            counted(0, b, values.length / 2f).set(b, mean - Math.sqrt(variance));
            counted(1, b, values.length / 2f).set(b, mean + Math.sqrt(variance));
        }

        /** Equal values become one that counts several times. */
        private void addDiscrete(int b, double[] values, double location, double precision) {
            Arrays.sort(values);
            Link link = sample.link();
            for (int k = 0, place = 0, end = 0; k < values.length; k = end, place++) {
                while (end < values.length && values[end] == values[k]) {
                    end++;
                }
                Targets own = counted(place, b, end - k);
                if (sample.kind() == Emulator.Kind.CATEGORY) {
                    own.set(b, values[k]);
                } else {
                    own.set(
                            b,
                            (link.lowerEnd(values[k]) - location) * precision,
                            (link.upperEnd(values[k]) - location) * precision);
                }
            }
        }

        private Targets counted(int place, int b, float times) {
            if (place == targets.size()) {
                targets.add(Targets.of(sample.kind()));
            }
            targets.get(place).weights()[b] = times;
            return targets.get(place);
        }

        Minibatch build() {
            return new Minibatch(inputs, labels, logits, targets.toArray(Targets[]::new));
        }
    }
}
