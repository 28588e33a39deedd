package org.epabc.internal.learning;

import static org.epabc.api.Emulator.Batch.CAPACITY;

import java.util.Arrays;
import java.util.List;
import org.epabc.api.Emulator;
import org.epabc.internal.learning.coding.Coding;
import org.epabc.internal.learning.coding.StepInputs;

/** Lanes whose values are the rows of one series each. One sweep of the memory gives them all. */
final class SeriesLanes implements Lanes {
    private final TrainedLaw law;
    private final int part;
    private final StepInputs stepInputs;
    private final double[] step;
    private final double[][] inputs;
    private final double[] values = new double[CAPACITY];
    private final double[] scored = new double[CAPACITY];
    private final double[] found = new double[CAPACITY];
    private Emulator.Memory[] memories = new Emulator.Memory[0];

    SeriesLanes(TrainedLaw law, int part) {
        this.law = law;
        this.part = part;
        stepInputs = law.stepInputs(part);
        step = new double[stepInputs.count()];
        inputs = new double[step.length][CAPACITY];
    }

    @Override
    public void evaluate(List<Run> runs, int size, boolean cumulative) {
        int members = runs.get(0).target().out().length;
        start(runs, size, members);
        // By run, how many of its values have been scored. A lane without one is scored at any that it can have.
        int[] done = new int[runs.size()];
        int left = 0;
        for (Run run : runs) {
            run.fill(scored, run.row().values()[0]);
            left += run.row().values().length;
        }
        for (int t = 0; left > 0; t++) {
            for (int r = 0; r < done.length; r++) {
                read(runs.get(r), t, done[r]);
            }
            for (int member = 0; member < members; member++) {
                Emulator.Memory memory = memories[member];
                memory.at(inputs);
                if (cumulative) {
                    memory.cdfs(scored, found);
                } else {
                    memory.logDensities(scored, found);
                }
                memory.advance(values);
                for (int r = 0; r < done.length; r++) {
                    if (!Double.isNaN(values[runs.get(r).lane()])) {
                        runs.get(r).scatter(member, done[r], found);
                    }
                }
            }
            for (int r = 0; r < done.length; r++) {
                int seen = Double.isNaN(values[runs.get(r).lane()]) ? 0 : 1;
                done[r] += seen;
                left -= seen;
            }
        }
    }

    private void start(List<Run> runs, int size, int members) {
        if (memories.length == 0) {
            memories = new Emulator.Memory[law.members()];
            Arrays.setAll(memories, member -> law.memory(member, part));
        }
        double[][] parameters = new double[runs.get(0).target().points().inputs()[0].length][size];
        for (int member = 0; member < members; member++) {
            for (Run run : runs) {
                run.parameters(member, parameters);
            }
            memories[member].start(parameters, size);
        }
    }

    private void read(Run run, int t, int done) {
        if (done == run.row().values().length) {
            run.fill(values, Double.NaN);
            return;
        }
        Coding.Coded coded = run.target().coded();
        stepInputs.write(coded.features(), t, coded.steps(), t, step, 0);
        for (int j = 0; j < step.length; j++) {
            run.fill(inputs[j], step[j]);
        }
        run.fill(values, coded.steps().codes()[part][t]);
        run.fill(scored, run.row().values()[done]);
    }
}
