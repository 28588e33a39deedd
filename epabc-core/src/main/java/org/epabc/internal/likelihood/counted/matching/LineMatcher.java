package org.epabc.internal.likelihood.counted.matching;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Matches one-dimensional summaries against many sites. The ends and centres of all acceptance intervals cut the line
 * into cells; a draw costs one search for its cell, and a site's count is a difference of cumulative counts.
 */
final class LineMatcher implements Matcher {
    private static final int SLOTS_PER_CUT = 8;

    private final double[] observed;
    private final double scale;
    private final double[] cuts;
    private final int[] first;
    private final int[] centre;
    private final int[] end;
    private final int[] cutsBeforeSlot;
    private final double slotsPerUnit;

    LineMatcher(double[][] summaries, double scale, double epsilon) {
        this.scale = scale;
        observed = Arrays.stream(summaries).mapToDouble(summary -> summary[0]).toArray();
        double radius = epsilon * scale;
        cuts = Arrays.stream(observed)
                .flatMap(y -> DoubleStream.of(y - radius, y, Math.nextUp(y + radius)))
                .map(cut -> cut + 0.0) // Makes -0.0 equal to 0.0.
                .sorted()
                .distinct()
                .toArray();
        cutsBeforeSlot = new int[SLOTS_PER_CUT * cuts.length + 1];
        slotsPerUnit = (cutsBeforeSlot.length - 2) / (cuts[cuts.length - 1] - cuts[0]);
        for (double cut : cuts) {
            cutsBeforeSlot[slot(cut) + 1]++;
        }
        Arrays.setAll(cutsBeforeSlot, slot -> slot == 0 ? 0 : cutsBeforeSlot[slot - 1] + cutsBeforeSlot[slot]);
        first = Arrays.stream(observed).mapToInt(y -> cell(y - radius)).toArray();
        centre = Arrays.stream(observed).mapToInt(this::cell).toArray();
        end = Arrays.stream(observed)
                .mapToInt(y -> cell(Math.nextUp(y + radius)))
                .toArray();
    }

    /** An evenly spaced index that leaves the search few cuts, usually none. */
    private int slot(double y) {
        return Math.max(0, Math.min(cutsBeforeSlot.length - 2, (int) ((y - cuts[0]) * slotsPerUnit)));
    }

    /** The number of cuts at or below {@code y}. */
    private int cell(double y) {
        int slot = slot(y);
        int low = cutsBeforeSlot[slot];
        int high = cutsBeforeSlot[slot + 1];
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (cuts[middle] <= y) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    @Override
    public Run start() {
        return new Histogram();
    }

    private final class Histogram implements Run {
        private final int[] before = new int[cuts.length + 2];
        private final double[] least = new double[cuts.length + 1];
        private final double[] greatest = new double[cuts.length + 1];

        Histogram() {
            Arrays.fill(least, Double.POSITIVE_INFINITY);
            Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
        }

        @Override
        public void count(double[] summaries, int from, int to, int[] accepted) {
            Arrays.fill(before, 0);
            for (int k = from; k < to; k++) {
                double y = summaries[k];
                if (Double.isNaN(y)) {
                    continue;
                }
                int cell = cell(y);
                before[cell + 1]++;
                if (y < least[cell]) {
                    least[cell] = y;
                }
                if (y > greatest[cell]) {
                    greatest[cell] = y;
                }
            }
            for (int cell = 1, total = 0; cell < before.length; cell++) {
                total += before[cell];
                before[cell] = total;
            }
            for (int i = 0; i < observed.length; i++) {
                accepted[i] += before[end[i]] - before[first[i]];
            }
        }

        @Override
        public double[] nearest() {
            double[] above = least.clone();
            double[] below = greatest.clone();
            for (int step = 1, last = cuts.length; step <= last; step++) {
                below[step] = Math.max(below[step], below[step - 1]);
                above[last - step] = Math.min(above[last - step], above[last - step + 1]);
            }
            double[] nearest = new double[observed.length];
            for (int i = 0; i < nearest.length; i++) {
                nearest[i] = Math.min(above[centre[i]] - observed[i], observed[i] - below[centre[i] - 1]) / scale;
            }
            return nearest;
        }
    }
}
