package org.epabc.internal.parallel;

import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Cuts work into tasks, by its size alone and never by the machine's. */
public final class Cuts {
    /** Enough tasks to share out even a small request, since a draw may take seconds. */
    public static final int FEWEST_TASKS = 32;

    public static final int MOST_DRAWS = 1 << 20;

    private static final int MOST_TASKS = 1024;
    private static final int USUAL_DRAWS = 1 << 15;

    private Cuts() {}

    /** The draws of one task, in a request for this many. */
    public static long taskSize(long draws) {
        long tasks = Math.max(FEWEST_TASKS, Math.min(MOST_TASKS, draws / USUAL_DRAWS));
        return Math.max(1, Math.min(MOST_DRAWS, (draws + tasks - 1) / tasks));
    }

    /** Hands over the start and the end of each stretch of {@code perTask} points. */
    public static void cut(int points, long perTask, BiConsumer<Integer, Integer> stretch) {
        int step = (int) Math.max(1, Math.min(points, perTask));
        for (int from = 0; from < points; from += step) {
            stretch.accept(from, Math.min(points, from + step));
        }
    }

    /** Up to {@code wanted} indices, evenly spread over {@code 0 .. count - 1}. */
    public static int[] spread(int count, int wanted) {
        int taken = Math.min(count, wanted);
        return IntStream.range(0, taken)
                .map(k -> (int) ((k + 0.5) * count / taken))
                .toArray();
    }
}
