package org.epabc.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epabc.api.Emulator;
import org.epabc.internal.learning.coding.Coding;
import org.jspecify.annotations.Nullable;

/** Packs rows at many parameter values into an emulator's batches. It stays on one thread. */
public final class Evaluator {
    private static final int CAPACITY = Emulator.Batch.CAPACITY;
    private static final double LOG_TWO = Math.log(2);

    private final TrainedLaw law;
    private final Lanes[] parts;
    private boolean cumulative;

    /**
     * Summaries at the points from {@code from} on, and where their values go.
     *
     * @param out for each of the first members; summary {@code k} at point {@code from + m} is added at {@code offset + k * count + m}
     */
    public record Target(
            Coding.Coded coded, ParameterInputs.Points points, int from, int count, double[][] out, int offset) {}

    /** One row of a target, at {@code size} of its points from the {@code first} on, which start at a lane of the batch. */
    private record Run(Target target, Coding.Row row, int first, int size, int lane) {}

    Evaluator(TrainedLaw law) {
        this.law = law;
        parts = new Lanes[law.coding().parts().size()];
        Arrays.setAll(parts, Lanes::new);
    }

    /** Asks for the sum over all parts. All targets of one piece of work have the same number of members. */
    public void add(Target target) {
        for (int part = 0; part < parts.length; part++) {
            add(part, target);
        }
    }

    public void add(int part, Target target) {
        for (Coding.Row row : target.coded().rows()[part]) {
            parts[part].add(target, row);
        }
    }

    void start(boolean ofCdfs) {
        cumulative = ofCdfs;
    }

    void finish() {
        for (Lanes lanes : parts) {
            lanes.flush();
        }
    }

    /** The batch of one part, as it fills. */
    private final class Lanes {
        private final int part;
        private final Emulator.@Nullable Batch[] batches = new Emulator.Batch[law.members()];
        private final List<Run> runs = new ArrayList<>();
        private final int[] labels = new int[CAPACITY];
        private final double[] values = new double[CAPACITY];
        private final double[] found = new double[CAPACITY];
        private double[][] inputs = new double[0][];
        private int size;

        Lanes(int part) {
            this.part = part;
        }

        void add(Target target, Coding.Row row) {
            for (int first = 0; first < target.count(); ) {
                int taken = Math.min(CAPACITY - size, target.count() - first);
                runs.add(new Run(target, row, first, taken, size));
                first += taken;
                size += taken;
                if (size == CAPACITY) {
                    flush();
                }
            }
        }

        void flush() {
            if (runs.isEmpty()) {
                return;
            }
            int longest = 0;
            for (Run run : runs) {
                setCondition(run);
                longest = Math.max(longest, run.row().values().length);
            }
            Emulator.Batch[] ready = new Emulator.Batch[runs.get(0).target().out().length];
            for (int member = 0; member < ready.length; member++) {
                ready[member] = moved(member);
            }
            for (int k = 0; k < longest; k++) {
                gather(k);
                for (int member = 0; member < ready.length; member++) {
                    evaluate(ready[member]);
                    scatter(member, k);
                }
            }
            runs.clear();
            size = 0;
        }

        private void setCondition(Run run) {
            double[] features = run.target().coded().features();
            double[] earlier = run.row().earlier();
            int at = run.target().points().inputs()[0].length;
            if (inputs.length == 0) {
                inputs = new double[at + features.length + earlier.length][CAPACITY];
            }
            for (double feature : features) {
                fill(inputs[at++], run, feature);
            }
            for (double value : earlier) {
                fill(inputs[at++], run, value);
            }
            Arrays.fill(
                    labels,
                    run.lane(),
                    run.lane() + run.size(),
                    run.target().coded().label());
        }

        private Emulator.Batch moved(int member) {
            for (Run run : runs) {
                double[][] own = run.target().points().inputs()[member];
                int from = run.target().from() + run.first();
                for (int j = 0; j < own.length; j++) {
                    if (run.size() == 1) {
                        inputs[j][run.lane()] = own[j][from];
                    } else {
                        System.arraycopy(own[j], from, inputs[j], run.lane(), run.size());
                    }
                }
            }
            Emulator.Batch batch = batches[member] != null ? batches[member] : law.batch(member, part);
            batches[member] = batch;
            batch.at(inputs, labels, size);
            return batch;
        }

        /** A row with fewer values keeps its last, which is evaluated and not used. */
        private void gather(int k) {
            for (Run run : runs) {
                if (k < run.row().values().length) {
                    fill(values, run, run.row().values()[k]);
                }
            }
        }

        private void evaluate(Emulator.Batch batch) {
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

        private void scatter(int member, int k) {
            for (Run run : runs) {
                if (k < run.row().values().length) {
                    Target target = run.target();
                    double[] out = target.out()[member];
                    int at = target.offset() + run.row().summaries()[k] * target.count() + run.first();
                    for (int b = run.lane(), end = b + run.size(); b < end; b++) {
                        out[at++] += found[b];
                    }
                }
            }
        }

        private static void fill(double[] column, Run run, double value) {
            for (int b = run.lane(), end = b + run.size(); b < end; b++) {
                column[b] = value;
            }
        }
    }
}
