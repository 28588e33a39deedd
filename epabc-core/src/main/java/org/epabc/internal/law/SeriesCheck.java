package org.epabc.internal.law;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Simulator;
import org.epabc.api.Warning;
import org.epabc.internal.simulation.SeriesTask;
import org.epabc.internal.tasks.TaskRunner;

/** The tests of a simulator of whole series. They compare whole series, since one row alone may well be fixed. */
record SeriesCheck(TaskRunner runner, Probe probe, Findings findings) {
    private static final int POINTS = 4;

    /** A suspicion is confirmed on this many parameter values. */
    private static final int CONFIRMING_POINTS = 32;

    void check() {
        int site = IntStream.range(0, probe.sites().simulated())
                .filter(k -> probe.sites().simulator(k) instanceof Simulator.InSeries)
                .boxed()
                .max(Comparator.comparingInt(
                        k -> ((Simulator.InSeries) probe.sites().simulator(k)).step()))
                .orElseThrow();
        checkNoise(site, POINTS);
        checkParameters(site);
    }

    /** Each parameter value stands twice in a call, and the call is made with two seeds, and with the first again. */
    private void checkNoise(int site, int count) {
        double[][] thetas = thetas(site, probe.points(count));
        double[][] twice =
                IntStream.range(0, 2 * count).mapToObj(m -> thetas[m % count]).toArray(double[][]::new);
        long key = probe.key();
        double[][] first = draw(site, twice, key);
        double[][] second = draw(site, twice, probe.key());
        boolean differ = Arrays.stream(first).map(Arrays::toString).distinct().count() > count / 2;
        boolean sameInCall =
                differ && Arrays.deepEquals(Arrays.copyOf(first, count), Arrays.copyOfRange(first, count, 2 * count));
        boolean sameInBoth = differ && Arrays.deepEquals(first, second);
        if (!sameInCall && !sameInBoth) {
            if (!Arrays.deepEquals(first, draw(site, twice, key))) {
                findings.warn(new Warning(
                        "simulator-unrepeatable",
                        "The simulator gave other series from the same seed, so this run cannot be repeated or resumed exactly.",
                        "Draw all noise from the generator that it is given."));
            }
        } else if (count < CONFIRMING_POINTS) {
            checkNoise(site, CONFIRMING_POINTS);
        } else if (sameInCall && sameInBoth) {
            throw new InputException(
                    "The simulator has no randomness: at each of " + count
                            + " parameter values it gave the same series every time. So the data have no likelihood. Add the noise of the measurements, such as a normal error whose sd is a parameter, drawn from the generator that the simulator is given.");
        } else {
            throw Findings.fault(
                    sameInCall
                            ? "The simulator gives all series of one call the same noise. Draw n numbers at each step, one for each series."
                            : "The simulator gives every call the same noise. Do not set a seed in it, and draw from the generator that it is given.");
        }
    }

    /** As {@link UnusedParameters} does, from one stream with one parameter changed. */
    private void checkParameters(int site) {
        List<Integer> suspects = new ArrayList<>();
        for (int count : new int[] {POINTS, CONFIRMING_POINTS}) {
            double[][] thetas = thetas(site, probe.points(count));
            double[][] others = thetas(site, probe.points(count));
            if (count == POINTS) {
                IntStream.range(0, thetas[0].length)
                        .filter(j -> thetas[0][j] != others[0][j])
                        .forEach(suspects::add);
            }
            if (suspects.isEmpty()) {
                return;
            }
            long key = probe.key();
            double[][] usual = draw(site, thetas, key);
            boolean valid = Arrays.stream(usual).flatMapToDouble(Arrays::stream).anyMatch(Double::isFinite);
            suspects.removeIf(j -> !valid || !Arrays.deepEquals(usual, draw(site, moved(thetas, others, j), key)));
        }
        if (!suspects.isEmpty()) {
            findings.warn(UnusedParameters.warning(
                    suspects.stream().map(probe::parameter).collect(Collectors.joining(", ")), CONFIRMING_POINTS));
        }
    }

    private static double[][] moved(double[][] thetas, double[][] others, int parameter) {
        double[][] moved = Arrays.stream(thetas).map(double[]::clone).toArray(double[][]::new);
        IntStream.range(0, moved.length).forEach(m -> moved[m][parameter] = others[m][parameter]);
        return moved;
    }

    private double[][] thetas(int site, double[][] points) {
        return Arrays.stream(points)
                .map(point -> probe.input(site, point).theta())
                .toArray(double[][]::new);
    }

    private double[][] draw(int site, double[][] thetas, long key) {
        int length = ((Simulator.InSeries) probe.sites().simulator(site)).step() + 1;
        List<double[][]> drawn = new ArrayList<>();
        SeriesTask task = new SeriesTask(probe.sites(), site, length, thetas, key, probe.key(), drawn::add);
        if (task.simulations() > runner.budget().remaining() / CONFIRMING_POINTS || !runner.run(List.of(task))) {
            throw new Probe.Spent();
        }
        return drawn.get(0);
    }
}
