package org.epabc.internal.law;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.Warning;

/** Finds free parameters that change no draw, by drawing twice from one stream with only that parameter changed. */
record UnusedParameters(Probe probe, Findings findings) {
    /** Not 1, which some scripts do not take. */
    private static final int DRAWS = 2;

    /** A continuous law shows a change at once. A discrete one, or one that uses the parameter seldom, takes more. */
    private static final int[] FIRST_INPUTS = {2, 16, 128};

    private static final int LAST_INPUTS = 1024;

    /** With fewer valid draws, their being equal says little. */
    private static final int FEWEST_VALID = 256;

    void check() {
        // A factor of known density may be the one that uses a parameter.
        if (!probe.sites().densities().isEmpty()) {
            return;
        }
        int[] sites = probe.sites().bySimulator().stream()
                .mapToInt(sharing -> sharing[0])
                .toArray();
        BitSet suspects = changed(request(0, sites, probe.points(2)), request(0, sites, probe.points(2)));
        for (int inputs : FIRST_INPUTS) {
            clearUsed(suspects, sites, inputs);
        }
        // A parameter may matter under only one condition, so the last trial has them all.
        long affordable = probe.allowance() / (DRAWS * (1L + suspects.cardinality()));
        int inputs = Math.max(sites.length, (int) Math.min(LAST_INPUTS, affordable));
        long valid = clearUsed(suspects, sites, inputs);
        if (!suspects.isEmpty() && valid >= FEWEST_VALID) {
            String names = suspects.stream().mapToObj(probe::parameter).collect(Collectors.joining(", "));
            findings.warn(warning(names, valid));
        }
    }

    static Warning warning(String names, long valid) {
        return new Warning(
                "parameter-unused",
                "Changing " + names + " within the prior changed none of " + valid + " draws of the simulator, so"
                        + " the data say nothing of it, and its posterior is only its prior.",
                "Check that the simulator reads it, under that very name. If it is not needed, remove it or give"
                        + " it a fixed prior.");
    }

    /** Clears each parameter that changes a draw, and returns the number of valid draws that were compared. */
    private long clearUsed(BitSet suspects, int[] sites, int inputs) {
        if (suspects.isEmpty() || inputs == 0) {
            return 0;
        }
        long key = probe.key();
        double[][] points = probe.points(inputs);
        double[][] others = probe.points(inputs);
        Request usual = request(key, sites, points);
        double[] chunks = probe.chunks(usual);
        for (int coordinate = 0; coordinate < points[0].length && !suspects.isEmpty(); coordinate++) {
            Request moved = request(key, sites, moved(points, others, coordinate));
            BitSet changed = changed(usual, moved);
            if (changed.intersects(suspects) && !Arrays.equals(chunks, probe.chunks(moved))) {
                suspects.andNot(changed);
            }
        }
        return Arrays.stream(chunks).filter(Double::isFinite).count() * usual.draws() / chunks.length;
    }

    private Request request(long key, int[] sites, double[][] points) {
        return probe.request(key, DRAWS, sites, points);
    }

    /** The points with one coordinate from the others, wherever the constraints allow it. */
    private double[][] moved(double[][] points, double[][] others, int coordinate) {
        return IntStream.range(0, points.length)
                .mapToObj(m -> {
                    double[] moved = points[m].clone();
                    moved[coordinate] = others[m][coordinate];
                    return probe.admits(moved) ? moved : points[m];
                })
                .toArray(double[][]::new);
    }

    /** The model's parameters in which two requests differ. */
    private static BitSet changed(Request some, Request other) {
        BitSet changed = new BitSet();
        for (int m = 0; m < some.inputs().size(); m++) {
            double[] theta = some.inputs().get(m).theta();
            double[] moved = other.inputs().get(m).theta();
            IntStream.range(0, theta.length).filter(j -> theta[j] != moved[j]).forEach(changed::set);
        }
        return changed;
    }
}
