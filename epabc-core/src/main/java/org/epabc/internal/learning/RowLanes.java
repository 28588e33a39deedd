package org.epabc.internal.learning;

import static org.epabc.api.Emulator.Batch.CAPACITY;

import java.util.Arrays;
import java.util.List;
import org.epabc.api.Emulator;
import org.jspecify.annotations.Nullable;

/** Lanes whose values are independent draws under one condition each. */
final class RowLanes implements Lanes {
    private static final double LOG_TWO = Math.log(2);

    private final TrainedLaw law;
    private final int part;
    private final Emulator.@Nullable Batch[] batches;
    private final int[] labels = new int[CAPACITY];
    private final double[] values = new double[CAPACITY];
    private final double[] found = new double[CAPACITY];
    private double[][] inputs = new double[0][];

    RowLanes(TrainedLaw law, int part) {
        this.law = law;
        this.part = part;
        batches = new Emulator.Batch[law.members()];
    }

    @Override
    public void evaluate(List<Run> runs, int size, boolean cumulative) {
        int longest = 0;
        for (Run run : runs) {
            setCondition(run);
            longest = Math.max(longest, run.row().values().length);
        }
        Emulator.Batch[] ready = new Emulator.Batch[runs.get(0).target().out().length];
        for (int member = 0; member < ready.length; member++) {
            ready[member] = moved(member, runs, size);
        }
        for (int k = 0; k < longest; k++) {
            gather(runs, k);
            for (int member = 0; member < ready.length; member++) {
                evaluate(ready[member], size, cumulative);
                scatter(runs, member, k);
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

    private Emulator.Batch moved(int member, List<Run> runs, int size) {
        for (Run run : runs) {
            run.parameters(member, inputs);
        }
        Emulator.Batch batch = batches[member] != null ? batches[member] : law.batch(member, part);
        batches[member] = batch;
        batch.at(inputs, labels, size);
        return batch;
    }

    /** A row with fewer values keeps its last, which is evaluated and not used. */
    private void gather(List<Run> runs, int k) {
        for (Run run : runs) {
            if (k < run.row().values().length) {
                run.fill(values, run.row().values()[k]);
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
        for (int b = 0; b < size && law.coding().isEdge(part); b++) {
            found[b] = Math.min(0, found[b] + LOG_TWO) * values[b];
        }
    }

    private void scatter(List<Run> runs, int member, int k) {
        for (Run run : runs) {
            if (k < run.row().values().length) {
                run.scatter(member, k, found);
            }
        }
    }
}
