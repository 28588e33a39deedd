package org.epabc.bench.harness;

/** Tells a measurement from a brief run, which only shows that a benchmark still works. */
public final class Effort {
    private Effort() {}

    public static boolean isBrief() {
        return Boolean.getBoolean("bench.brief");
    }

    /** How often to repeat a timing: once in a brief run, else as {@code BENCH_ROUNDS} says, else as usual. */
    public static int rounds(int usual) {
        String asked = System.getenv("BENCH_ROUNDS");
        if (isBrief()) {
            return 1;
        }
        return asked == null ? usual : Math.max(1, Integer.parseInt(asked));
    }
}
