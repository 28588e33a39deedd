package org.epabc.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epabc.api.Emulator;
import org.epabc.internal.learning.coding.Coding;

/** Packs rows at many parameter values into an emulator's batches. It stays on one thread. */
public final class Evaluator {
    private static final int CAPACITY = Emulator.Batch.CAPACITY;

    private final Filling[] parts;
    private boolean cumulative;

    /**
     * Summaries at the points from {@code from} on, and where their values go.
     *
     * @param out for each of the first members; summary {@code k} at point {@code from + m} is added at {@code offset + k * count + m}
     */
    public record Target(
            Coding.Coded coded, ParameterInputs.Points points, int from, int count, double[][] out, int offset) {}

    Evaluator(TrainedLaw law) {
        parts = new Filling[law.coding().parts().size()];
        Arrays.setAll(
                parts,
                part -> new Filling(law.coding().isSeries() ? new SeriesLanes(law, part) : new RowLanes(law, part)));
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
        for (Filling batch : parts) {
            batch.flush();
        }
    }

    /** The batch of one part, as it fills. */
    private final class Filling {
        private final Lanes lanes;
        private final List<Lanes.Run> runs = new ArrayList<>();
        private int size;

        Filling(Lanes lanes) {
            this.lanes = lanes;
        }

        void add(Target target, Coding.Row row) {
            for (int first = 0; first < target.count(); ) {
                int taken = Math.min(CAPACITY - size, target.count() - first);
                runs.add(new Lanes.Run(target, row, first, taken, size));
                first += taken;
                size += taken;
                if (size == CAPACITY) {
                    flush();
                }
            }
        }

        void flush() {
            if (!runs.isEmpty()) {
                lanes.evaluate(runs, size, cumulative);
                runs.clear();
                size = 0;
            }
        }
    }
}
