package org.epabc.internal.cli.output;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.OptionalDouble;
import java.util.function.LongSupplier;
import org.epabc.result.Progress;
import org.jspecify.annotations.Nullable;

/** Shows a fit's progress: one line redrawn in place on a terminal, and a plain line now and then in a pipe. */
public final class ProgressDisplay {
    private static final int WIDTH = 79;
    private static final int BAR = 14;
    private static final double TICK_SECONDS = 0.2;

    private final PrintWriter err;
    private final boolean terminal;
    private final LongSupplier nanos;
    private final long start;
    private final TimeLeft timeLeft;
    private double observedAt;
    private double shownAt;
    private int drawn;

    /** {@code timeLimit} is the budget of time, which caps the time left, or null. */
    public ProgressDisplay(PrintWriter err, boolean terminal, @Nullable Duration timeLimit, LongSupplier nanos) {
        this.err = err;
        this.terminal = terminal;
        this.nanos = nanos;
        this.start = nanos.getAsLong();
        this.timeLeft = new TimeLeft(timeLimit == null ? Double.POSITIVE_INFINITY : timeLimit.toNanos() / 1e9);
    }

    public void show(Progress progress) {
        double now = (nanos.getAsLong() - start) / 1e9;
        if (now - observedAt < TICK_SECONDS) {
            return;
        }
        observedAt = now;
        timeLeft.observe(progress, now);
        // Lines in a log thin out, so that a run of a day leaves a readable one.
        if (!terminal && now - shownAt < Math.min(Math.max(2, now / 5), 300)) {
            return;
        }
        shownAt = now;
        OptionalDouble seconds = timeLeft.seconds();
        String left = seconds.isPresent() ? Digits.time(seconds.getAsDouble()) + " left" : "";
        if (terminal) {
            draw(bar(progress) + " " + left + (left.isEmpty() ? "" : ", ") + state(progress));
        } else {
            err.println(Digits.time(now) + ": " + state(progress) + (left.isEmpty() ? "" : ", about " + left));
        }
        err.flush();
    }

    /** Wipes the bar, so that other text can be printed. */
    public void clear() {
        if (drawn > 0) {
            draw("");
            err.print('\r');
            err.flush();
        }
    }

    private static String bar(Progress progress) {
        long expected = progress.expectedSimulations();
        int filled = expected <= 0 ? 0 : (int) (BAR * Math.min(1, (double) progress.simulations() / expected));
        return "[" + "#".repeat(filled) + "-".repeat(BAR - filled) + "]";
    }

    private static String state(Progress progress) {
        return progress.stage()
                + (progress.pass() > 0 ? ", pass " + progress.pass() : "")
                + (Double.isFinite(progress.error()) ? ", error " + Digits.significant(progress.error(), 2) : "")
                + ", " + Digits.brief((double) progress.simulations(), 2) + " simulations";
    }

    private void draw(String line) {
        String cut = line.substring(0, Math.min(line.length(), WIDTH));
        err.print("\r" + cut + " ".repeat(Math.max(0, drawn - cut.length())));
        drawn = cut.length();
    }
}
