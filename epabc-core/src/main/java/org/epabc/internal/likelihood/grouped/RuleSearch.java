package org.epabc.internal.likelihood.grouped;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.api.Warning;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.text.Text;

/**
 * Doubles the size of the groups' rules until that no longer matters. What matters is how the sum of the log integrals
 * varies over the posterior: an error in it with a standard deviation of 0.1 there moves the means by at most 0.1 sd.
 *
 * @param typical draws of the shared parameters
 */
record RuleSearch(List<Group> groups, List<Shared> typical, Workspace workspace) {
    private static final int FEWEST_NODES = 8;
    private static final int MOST_NODES = 1024;

    /** The share of the accuracy that the rules may take. */
    private static final double SHARE = 0.5;

    /** The error allowed in the log evidence, for each unit of accuracy. */
    private static final double EVIDENCE = 2;

    /**
     * The rules that will do.
     *
     * @param correction the plane that best makes up what the surrogates' closed forms lack
     */
    record Found(Integrals integrals, Quadratic correction, Optional<Warning> warning) {}

    private record Trial(int size, Integrals integrals, double[] logs) {}

    /** Nothing if the time ran out. */
    Optional<Found> find(double accuracy) {
        Optional<Trial> coarse = trial(Cubature.sizeFor(
                Math.max(FEWEST_NODES, 4 * groups.get(0).hierarchy().own())));
        while (coarse.isPresent()) {
            Optional<Trial> fine = trial(2 * coarse.get().size());
            if (fine.isPresent()) {
                double error = error(coarse.get().logs(), fine.get().logs());
                if (error <= SHARE * accuracy) {
                    return Optional.of(found(coarse.get(), Optional.empty()));
                }
                if (fine.get().size() >= MOST_NODES) {
                    return Optional.of(
                            found(fine.get(), error <= 2 * accuracy ? Optional.empty() : Optional.of(rough(error))));
                }
            }
            coarse = fine;
        }
        return Optional.empty();
    }

    private Optional<Trial> trial(int size) {
        return Integrals.of(groups, typical, size, workspace.keys().next(), workspace.runner())
                .flatMap(integrals -> integrals.logs(typical).map(logs -> new Trial(size, integrals, logs)));
    }

    /** Points that both rules find impossible have no error. */
    private static double error(double[] coarse, double[] fine) {
        double[] gaps = IntStream.range(0, fine.length)
                .filter(m -> Double.isFinite(coarse[m]) || Double.isFinite(fine[m]))
                .mapToDouble(m -> coarse[m] - fine[m])
                .toArray();
        double mean = Arrays.stream(gaps).average().orElse(Double.NaN);
        double variance = Arrays.stream(gaps)
                .map(gap -> (gap - mean) * (gap - mean))
                .average()
                .orElse(Double.NaN);
        return Double.isFinite(mean)
                ? Math.max(Math.sqrt(variance), Math.abs(mean) * SHARE / EVIDENCE)
                : Double.POSITIVE_INFINITY;
    }

    private Found found(Trial trial, Optional<Warning> warning) {
        int dimension = typical.get(0).working().length;
        int[] possible = IntStream.range(0, typical.size())
                .filter(m -> Double.isFinite(gap(trial, m)))
                .toArray();
        double[][] points =
                Arrays.stream(possible).mapToObj(m -> typical.get(m).working()).toArray(double[][]::new);
        double[] gaps = Arrays.stream(possible).mapToDouble(m -> gap(trial, m)).toArray();
        Optional<Quadratic> plane = possible.length > 2 * dimension ? Quadratic.plane(points, gaps) : Optional.empty();
        return new Found(trial.integrals(), plane.orElse(Quadratic.zero(dimension)), warning);
    }

    private double gap(Trial trial, int point) {
        return trial.logs()[point]
                - groups.stream()
                        .mapToDouble(group -> group.surrogate().logFactor(typical.get(point)))
                        .sum();
    }

    private static Warning rough(double error) {
        return new Warning(
                "groups-rough",
                "The integrals over the groups' own values did not settle with " + MOST_NODES + " points each"
                        + (Double.isFinite(error) ? ", so the answer may be off by " + Text.number(error) + " sd" : "")
                        + ". A group's likelihood may have a sharp edge or several modes.",
                "Compare the answers of several seeds, or let fewer parameters vary by group.");
    }
}
