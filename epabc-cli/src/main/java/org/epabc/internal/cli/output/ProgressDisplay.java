package org.epabc.internal.cli.output;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.epabc.result.Progress;
import org.jspecify.annotations.Nullable;

/**
 * Shows a fit's progress: one line redrawn in place on a terminal, and a plain line now and then in a pipe. The time
 * left follows from the recent rate, since the total is a guess that changes and a resumed run starts with a sprint.
 */
public final class ProgressDisplay {
    private static final int WIDTH = 79;
    private static final int BAR = 14;
    private static final double RATE_MEMORY_SECONDS = 5;

    private final PrintWriter err;
    private final boolean terminal;
    private final LongSupplier nanos;
    private final long start;
    private final double timeLimit;
    private double shownAt;
    private long shownSimulations;
    private double rate = Double.NaN;
    private int drawn;

    /** {@code timeLimit} is the budget of time, which caps the time left, or null. */
    public ProgressDisplay(PrintWriter err, boolean terminal, @Nullable Duration timeLimit, LongSupplier nanos) {
        this.err = err;
        this.terminal = terminal;
        this.nanos = nanos;
        this.start = nanos.getAsLong();
        this.timeLimit = timeLimit == null ? Double.POSITIVE_INFINITY : timeLimit.toNanos() / 1e9;
    }

    public void show(Progress progress) {
        double now = (nanos.getAsLong() - start) / 1e9;
        // Lines in a log thin out, so that a run of a day leaves a readable one.
        double pause = terminal ? 0.2 : Math.min(Math.max(2, now / 5), 300);
        if (now - shownAt < pause) {
            return;
        }
        updateRate(progress.simulations(), now);
        String left = timeLeft(progress, now);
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

    private void updateRate(long simulations, double now) {
        double latest = Math.max(simulations - shownSimulations, 0) / (now - shownAt);
        double memory = Math.max(RATE_MEMORY_SECONDS, now / 10);
        rate = Double.isNaN(rate) ? latest : latest + (rate - latest) * Math.exp((shownAt - now) / memory);
        shownAt = now;
        shownSimulations = simulations;
    }

    private String timeLeft(Progress progress, double now) {
        double left = (progress.expectedSimulations() - progress.simulations()) / rate;
        return left > 0 && Double.isFinite(left)
                ? Digits.time(Math.max(0, Math.min(left, timeLimit - now))) + " left"
                : "";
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
