package org.epabc.internal.remote;

/**
 * How many parcels to cut tasks into, from how long the last ones took. A task's bytes settle its result, so the cut
 * changes only the time.
 */
final class Pace {
    /** Long beside the framework's cost of a parcel, and short enough that little is idle or lost. */
    private static final double PARCEL_SECONDS = 0.5;

    private double secondsPerTask;

    /** A whole number of parcels for each slot, so that all finish together. */
    int parcels(int tasks, int slots) {
        double each = Math.max(1, Math.rint(tasks * secondsPerTask / (slots * PARCEL_SECONDS)));
        return (int) Math.min(tasks, each * slots);
    }

    void observe(int tasks, long nanos) {
        if (tasks > 0) {
            secondsPerTask = nanos * 1e-9 / tasks;
        }
    }
}
