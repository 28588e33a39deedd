package org.epabc.internal.cli.store;

import java.util.function.LongSupplier;

/**
 * Decides which results are worth keeping. Time spent simulating earns bytes and each kept result spends them, so the
 * journal's cost is a small share of the run, and what it skips is what is quickest to compute again.
 */
final class Allowance {
    static final double BYTES_A_SECOND = 2e6;
    /** Beyond this length the rate falls in proportion, so that the journal grows with the square root of the time. */
    private static final double FULL_RATE_LENGTH = 256e6;
    /** Enough for many slow tasks that end together. */
    private static final double MAX_BALANCE = 64e6;
    /** A record's fixed cost in time, as bytes. */
    private static final int RECORD_COST = 200;
    /** A task is hashed but not written, which is this many times cheaper. */
    private static final double HASHING_DISCOUNT = 4;

    private final LongSupplier nanoClock;
    private double balance = 250e3;
    private long since;

    Allowance(LongSupplier nanoClock) {
        this.nanoClock = nanoClock;
    }

    /** Marks the start of simulating. The time before it earns nothing. */
    void start() {
        since = nanoClock.getAsLong();
    }

    /** Whether to keep this result. The balance may go below zero, so that no result is too large ever to be kept. */
    boolean admits(int taskBytes, int resultBytes, long journalLength) {
        long now = nanoClock.getAsLong();
        double rate = BYTES_A_SECOND * Math.min(1, FULL_RATE_LENGTH / (double) journalLength);
        balance = Math.min(MAX_BALANCE, balance + rate * 1e-9 * (double) (now - since));
        since = now;
        if (balance <= 0) {
            return false;
        }
        balance -= taskBytes / HASHING_DISCOUNT + resultBytes + RECORD_COST;
        return true;
    }
}
