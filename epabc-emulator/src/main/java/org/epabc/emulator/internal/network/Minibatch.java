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
    /** Longer rows are cut, so that a batch's rows are alike in length. */
    private static final int LONGEST_ROW = 32;

    /** The cases in a random order. The first ones fill up the last batch. */
    public static List<Minibatch> of(Sample sample, Baseline baseline, RandomGenerator random) {
        List<int[]> rows = new ArrayList<>();
        for (int m = 0; m < sample.labels().length; m++) {
            for (int from = 0; from < sample.raw()[m].length; from += LONGEST_ROW) {
                int other = random.nextInt(rows.size() + 1);
                rows.add(new int[] {m, from});
                rows.set(rows.size() - 1, rows.set(other, rows.get(rows.size() - 1)));
            }
        }
        List<Minibatch> batches = new ArrayList<>();
        for (int first = 0; first < rows.size(); first += Head.BATCH) {
            Builder builder = new Builder(sample, baseline);
            for (int b = 0; b < Head.BATCH; b++) {
                int[] row = rows.get((first + b) % rows.size());
                builder.add(b, row[0], row[1]);
            }
            batches.add(builder.build());
        }
        return batches;
    }

    private static final class Builder {
        private final Sample sample;
        private final Baseline baseline;
        private final float[][] inputs;
        private final int[] labels = new int[Head.BATCH];
        private final float[] logits;
        private final List<Targets> targets = new ArrayList<>();

        Builder(Sample sample, Baseline baseline) {
            this.sample = sample;
            this.baseline = baseline;
            inputs = new float[sample.inputs()[0].length][Head.BATCH];
            logits = new float[sample.isBinary() ? Head.BATCH : 0];
        }

        void add(int b, int m, int from) {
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
            int to = Math.min(sample.raw()[m].length, from + LONGEST_ROW);
            if (sample.kind() == Emulator.Kind.CONTINUOUS) {
                for (int k = from; k < to; k++) {
                    counted(k - from, b, 1).set(b, (sample.values()[m][k] - location) * precision);
                }
            } else {
                addDiscrete(b, Arrays.copyOfRange(sample.raw()[m], from, to), location, precision);
            }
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

        private Targets counted(int place, int b, int times) {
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
