package org.epabc.internal.learning;

import static org.epabc.api.Emulator.Batch.CAPACITY;

import java.util.Arrays;
import java.util.List;
import org.epabc.api.Emulator;
import org.jspecify.annotations.Nullable;

/** Lanes whose values are independent draws under one condition each. */
final class RowLanes implements Lanes {
    private static final double LOG_TWO = Math.log(2);

    /** In place of where a result goes. It stays negative over a run's lanes. */
    private static final int UNUSED = Integer.MIN_VALUE;

    private final TrainedLaw law;
    private final int part;
    private final Emulator.@Nullable Batch[] batches;
    private final int[] labels = new int[CAPACITY];
    private final double[] values = new double[CAPACITY];
    private final double[] found = new double[CAPACITY];
    private final int[] places = new int[CAPACITY];

    /** Neighbouring lanes whose results go to the same arrays are a span. */
    private final int[] starts = new int[CAPACITY + 1];

    private final double[][][] outs = new double[CAPACITY][][];
    private double[][] inputs = new double[0][];

    RowLanes(TrainedLaw law, int part) {
        this.law = law;
        this.part = part;
        batches = new Emulator.Batch[law.members()];
    }

    @Override
    public void evaluate(List<Run> list, int size, boolean cumulative) {
        Run[] runs = list.toArray(Run[]::new);
        int longest = 0;
        int spans = 0;
        for (Run run : runs) {
            setCondition(run);
            longest = Math.max(longest, run.row().values().length);
            if (spans == 0 || run.target().out() != outs[spans - 1]) {
                outs[spans] = run.target().out();
                starts[spans++] = run.lane();
            }
        }
        starts[spans] = size;
        Emulator.Batch[] ready = new Emulator.Batch[outs[0].length];
        for (int member = 0; member < ready.length; member++) {
            ready[member] = moved(member, runs, size);
        }
        for (int k = 0; k < longest; k++) {
            gather(runs, k);
            for (int member = 0; member < ready.length; member++) {
                evaluate(ready[member], size, cumulative);
                for (int span = 0; span < spans; span++) {
                    scatter(outs[span][member], starts[span], starts[span + 1]);
                }
            }
        }
    }

    private void setCondition(Run run) {
        double[] features = run.target().coded().features();
        double[] earlier = run.row().earlier();
        int at = run.target().points().inputs()[0].length;
        if (inputs.length == 0) {
            inputs = new double[at + features.length + earlier.length][CAPACITY];
        }
        for (double feature : features) {
            run.fill(inputs[at++], feature);
        }
        for (double value : earlier) {
            run.fill(inputs[at++], value);
        }
        Arrays.fill(
                labels,
                run.lane(),
                run.lane() + run.size(),
                run.target().coded().label());
    }

    private Emulator.Batch moved(int member, Run[] runs, int size) {
        for (Run run : runs) {
            run.parameters(member, inputs);
        }
        Emulator.Batch batch = batches[member] != null ? batches[member] : law.batch(member, part);
        batches[member] = batch;
        batch.at(inputs, labels, size);
        return batch;
    }

    /** Sets each lane's value {@code k}, and where its result goes. A row with fewer keeps its last, which is evaluated and not used. */
    private void gather(Run[] runs, int k) {
        for (Run run : runs) {
            double[] own = run.row().values();
            boolean has = k < own.length;
            int place = has ? run.place(k) : UNUSED;
            double value = has ? own[k] : values[run.lane()];
            if (run.size() == 1) {
                values[run.lane()] = value;
                places[run.lane()] = place;
                continue;
            }
            for (int b = run.lane(), end = b + run.size(); b < end; b++) {
                values[b] = value;
                places[b] = place++;
            }
        }
    }

    private void evaluate(Emulator.Batch batch, int size, boolean cumulative) {
        if (cumulative) {
            batch.cdfs(values, found);
            return;
        }
        batch.logDensities(values, found);
        // Every site repeats an edge, so the doubt on its inner side must not add up.
        for (int b = 0, end = law.coding().isEdge(part) ? size : 0; b < end; b++) {
            found[b] = Math.min(0, found[b] + LOG_TWO) * values[b];
        }
    }

    private void scatter(double[] out, int from, int to) {
        for (int b = from; b < to; b++) {
            if (places[b] >= 0) {
                out[places[b]] += found[b];
            }
        }
    }
}
