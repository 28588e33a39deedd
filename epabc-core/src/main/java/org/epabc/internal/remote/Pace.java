package org.epabc.internal.remote;

import java.util.ArrayList;
import java.util.List;

/**
 * How to cut tasks into parcels, from how long the last ones took. A task's bytes settle its result, so the cut changes
 * only the time.
 */
final class Pace {
    /** Short enough that a lost parcel costs little, and that progress and the checkpoint keep up. */
    private static final double LONGEST_SECONDS = 5;

    /** A slot's last parcel may take this long. Cutting it again would cost about as much as it saves. */
    private static final double LAST_SECONDS = 0.5;

    /** Until tasks have been timed, the last parcels hold one each. */
    private double secondsPerTask = LAST_SECONDS;

    /**
     * The number of tasks in each parcel. Parcels come in waves of one for each slot, and a wave takes at most half of
     * what is left. So they are few, since a slot idles between two, and the last are short, so that all end together.
     */
    List<Integer> parcels(int tasks, int slots) {
        List<Integer> sizes = new ArrayList<>();
        for (int left = tasks; left > 0; ) {
            int wave = Math.min(left, slots * size((left + slots - 1) / slots));
            for (int slot = 0; slot < Math.min(slots, wave); slot++) {
                sizes.add(wave / slots + (slot < wave % slots ? 1 : 0));
            }
            left -= wave;
        }
        return sizes;
    }

    /** The next parcel of a slot that has this many tasks ahead of it. */
    private int size(int share) {
        return share * secondsPerTask <= LAST_SECONDS
                ? share
                : Math.max(1, Math.min((share + 1) / 2, (int) (LONGEST_SECONDS / secondsPerTask)));
    }

    void observe(int tasks, long nanos) {
        if (tasks > 0) {
            secondsPerTask = nanos * 1e-9 / tasks;
        }
    }
}
