package org.epabc.bench.cluster;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** The calls that one fit made to its executor, and its wall time. */
record Profile(List<Call> calls, double seconds) {
    /** A gigabit a second, which is assumed and not measured. */
    private static final double BYTES_PER_SECOND = 125e6;

    /** {@code seconds} leaves out the driver's writing of tasks and reading of results. */
    record Call(int tasks, long draws, long bytes, double seconds) {}

    double sum(ToDoubleFunction<Call> part) {
        return calls.stream().mapToDouble(part).sum();
    }

    /** The driver's own work, which no worker shares. */
    double serialSeconds() {
        return seconds - sum(Call::seconds);
    }

    /** The speed-up over one thread if a draw took {@code perDraw}, with no overhead hidden behind any other work. */
    double project(int cores, double perDraw, double perCall, double perParcel) {
        double spread = sum(call -> perCall
                + Math.min(call.tasks(), cores) * perParcel
                + call.bytes() / BYTES_PER_SECOND
                + Math.ceil(call.tasks() / (double) cores) * call.draws() / call.tasks() * perDraw);
        return (serialSeconds() + sum(Call::draws) * perDraw) / (serialSeconds() + spread);
    }
}
