package org.epabc.internal.likelihood.grouped;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.api.Warning;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.text.Logs;
import org.epabc.internal.text.Text;
import org.slf4j.Logger;

/**
 * Doubles the size of the groups' rules until that no longer matters. What matters is how the sum of the log integrals
 * varies over the posterior: an error in it with a standard deviation of 0.1 there moves the means by at most 0.1 sd.
 *
 * @param typical draws of the shared parameters
 */
record RuleSearch(List<Group> groups, List<Shared> typical, Workspace workspace) {
    private static final Logger LOG = Logs.of(RuleSearch.class);

    /** The error allowed in EP's rules, in sds. */
    private static final double FOR_EP = 0.3;

    /** Two smaller rules may agree by chance, so the search goes at least this far. */
    private static final int FEWEST_NODES = 16;

    private static final int MOST_NODES = 1024;

    /** The share of the accuracy that the rules may take. */
    private static final double SHARE = 0.5;

    /** The error allowed in the log evidence, for each unit of accuracy. */
    private static final double EVIDENCE = 2;

    /**
     * The rules that will do.
     *
     * @param forEp smaller ones, since refinement corrects what EP's answer lacks
     */
    record Found(Integrals integrals, Integrals forEp, Optional<Warning> warning) {}

    private record Trial(Integrals integrals, double[] logs) {}

    /** Nothing if the time ran out. */
    Optional<Found> find(double accuracy) {
        List<Trial> trials = new ArrayList<>();
        double error = Double.POSITIVE_INFINITY;
        int smallest = Integrals.smallest(groups.get(0).hierarchy());
        for (int size = smallest;
                size <= FEWEST_NODES || (error > SHARE * accuracy && size <= Math.max(MOST_NODES, 2 * smallest));
                size *= 2) {
            Optional<Trial> finer = trial(size);
            if (finer.isEmpty()) {
                return Optional.empty();
            }
            if (!trials.isEmpty()) {
                error = error(trials.get(trials.size() - 1).logs(), finer.get().logs());
            }
            trials.add(finer.get());
        }
        return Optional.of(new Found(
                smallestWithin(SHARE * accuracy, trials),
                smallestWithin(Math.max(FOR_EP, SHARE * accuracy), trials),
                error <= 2 * accuracy ? Optional.empty() : Optional.of(rough(error))));
    }

    /** The smallest rule that, like all after it, is this near to the largest. */
    private static Integrals smallestWithin(double allowed, List<Trial> trials) {
        int index = trials.size() - 1;
        double[] best = trials.get(index).logs();
        while (index > 0 && error(trials.get(index - 1).logs(), best) <= allowed) {
            index--;
        }
        LOG.debug("rule {} of {} is within {}", index + 1, trials.size(), allowed);
        return trials.get(index).integrals();
    }

    private Optional<Trial> trial(int size) {
        return Integrals.of(groups, typical, size, workspace.keys().next(), workspace.runner())
                .flatMap(integrals -> integrals.logs(typical).map(logs -> new Trial(integrals, logs)));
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

    private static Warning rough(double error) {
        return new Warning(
                "groups-rough",
                "The integrals over the groups' own values did not settle with " + MOST_NODES + " points each"
                        + (Double.isFinite(error) ? ", so the answer may be off by " + Text.number(error) + " sd" : "")
                        + ". A group's likelihood may have a sharp edge or several modes.",
                "Compare the answers of several seeds, or let fewer parameters vary by group.");
    }
}
