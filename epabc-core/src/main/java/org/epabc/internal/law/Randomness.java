package org.epabc.internal.law;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Warning;

/**
 * Finds a column that varies with the parameters and with nothing else. It has no density, so no method can estimate its
 * likelihood. One that takes only a few values does have a likelihood, and passes.
 */
record Randomness(Probe probe, Findings findings) {
    private static final int POINTS = 16;

    /** Noise may be rare, so a site that shows none in two draws at each point gets this many, if they can be spared. */
    private static final int CONFIRMING_DRAWS = 256;

    private static final int FEWEST_CONFIRMING_DRAWS = 64;

    void check() {
        double[][] points = probe.points(POINTS);
        for (int site : probe.someSites()) {
            double[][] first = draw(site, points, 2);
            int[] suspects = IntStream.range(0, first.length)
                    .filter(column -> isDeterministic(first[column]))
                    .toArray();
            if (suspects.length == 0) {
                continue;
            }
            int count = (int) Math.max(FEWEST_CONFIRMING_DRAWS, Math.min(CONFIRMING_DRAWS, probe.allowance() / POINTS));
            double[][] more = draw(site, points, count);
            for (int column : suspects) {
                if (isDeterministic(more[column])) {
                    report(site, column, count);
                    return;
                }
            }
        }
    }

    private double[][] draw(int site, double[][] points, int count) {
        return probe.draw(probe.request(probe.key(), count, new int[] {site}, points));
    }

    private void report(int site, int column, int count) {
        findings.refuseUnlessTolerated(
                new Warning(
                        "no-noise",
                        "At " + probe.sites().label(site) + ", the simulator has no randomness" + probe.inColumn(column)
                                + ": " + count + " draws at the same parameter values were all equal. So the data have"
                                + " no likelihood, and the width of a posterior could come only from epsilon.",
                        "Add the measurement noise to the simulator, such as a normal error whose sd is a parameter,"
                                + " drawn afresh for each draw from the generator that the simulator is given."),
                InputException::new);
    }

    /** Whether the valid draws agree at each point, and differ between most of the points. */
    private static boolean isDeterministic(double[] values) {
        int count = values.length / POINTS;
        return IntStream.range(0, POINTS).allMatch(m -> distinct(values, m * count, (m + 1) * count) <= 1)
                && distinct(values, 0, values.length) >= POINTS / 2;
    }

    private static long distinct(double[] values, int from, int to) {
        return Arrays.stream(values, from, to)
                .filter(Double::isFinite)
                .distinct()
                .count();
    }
}
