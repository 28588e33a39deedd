package org.epabc.bench.baseline;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Puts the comparison of a baseline with EP-ABC at one error into words. */
final class Verdict {
    private Verdict() {}

    static String of(List<Trial> ep, List<Trial> baseline, double level) {
        Optional<Trial> ours = Trial.cheapest(ep, level);
        if (ours.isEmpty()) {
            return "no ratio, as EP-ABC did not reach error " + level;
        }
        if (baseline.isEmpty()) {
            return "no ratio, as the table is too short";
        }
        Optional<Trial> theirs = Trial.cheapest(baseline, level);
        Trial last = theirs.orElseGet(() -> Collections.max(baseline, Comparator.comparingDouble(Trial::seconds)));
        return String.format(
                Locale.ROOT,
                "%s error %s with %.3g times EP-ABC's CPU time and %.3g times its simulations",
                theirs.isPresent() ? "reached" : "had not reached",
                level,
                last.seconds() / ours.get().seconds(),
                (double) last.simulations() / (double) ours.get().simulations());
    }
}
