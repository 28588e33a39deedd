package org.epabc.internal.cli.compare;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.epabc.internal.cli.output.Digits;

/**
 * What a comparison comes to.
 *
 * @param kind {@code favoured}, {@code undecided}, {@code partial} or {@code incomparable}
 */
record Verdict(String kind, String message) {
    /** By convention, a Bayes factor below 3 is hardly worth a mention. */
    private static final double NOTABLE = Math.log(3);

    private static final double STANDARD_ERRORS = 3;

    static Verdict on(List<Entry> runs) {
        if (runs.stream().allMatch(run -> run.reference() == null)) {
            return new Verdict("incomparable", "No two of these runs have a Bayes factor.");
        }
        if (runs.stream().map(Entry::reference).distinct().count() > 1) {
            return new Verdict("partial", "Bayes factors are given only between runs that can be compared.");
        }
        List<Entry> others = runs.stream().filter(run -> !run.isReference()).toList();
        Entry second = Collections.max(others, Comparator.comparingDouble(Entry::logBayesFactor));
        String lead = "'" + second.reference() + "' leads '" + second.name() + "' by a log Bayes factor of "
                + withError(0 - second.logBayesFactor(), second.logBayesFactorError());
        if (!others.stream().allMatch(run -> -run.logBayesFactor() > STANDARD_ERRORS * run.logBayesFactorError())) {
            return new Verdict("undecided", lead + ". Monte Carlo error could change which run is best.");
        }
        if (-second.logBayesFactor() < NOTABLE) {
            return new Verdict("undecided", lead + ". A Bayes factor below 3 is weak evidence.");
        }
        return new Verdict("favoured", lead + ".");
    }

    private static String withError(double value, double error) {
        return ComparisonTable.decimals(value) + " +/- " + Digits.significant(error, 2);
    }
}
