package org.epabc.internal.law;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import org.epabc.api.InputException;
import org.epabc.api.Warning;
import org.epabc.internal.sites.Sites;

/** Finds observed values of a kind that the simulator never gives, such as 0 where it codes a choice as -1 or 1. */
record Coding(Probe probe, Findings findings) {
    private static final int FEWEST_DRAWS = 100;
    private static final int CONFIRMING_POINTS = 256;
    private static final int CONFIRMING_DRAWS = 8;
    private static final int MOST_CODES = 12;

    /** Counts have rare values, and so further ones that were not drawn. Each code has at least this share. */
    private static final double RARE = 0.02;

    /** So large a share of the data is no matter of a few stray rows. */
    private static final double MANY = 0.1;

    /** @param codes the few values that it has; none where it has many */
    private record Kind(String name, DoublePredicate holds, double[] codes) {}

    void check() {
        for (int column = 0; column < probe.columns(); column++) {
            if (isMiscoded(column)) {
                return;
            }
        }
    }

    private boolean isMiscoded(int column) {
        int[] suspects =
                kind(probe.seen(column)).map(kind -> outside(kind, column)).orElse(new int[0]);
        if (suspects.length == 0) {
            return false;
        }
        int count = (int) Math.max(2, Math.min(CONFIRMING_DRAWS, probe.allowance() / CONFIRMING_POINTS));
        probe.draw(probe.request(probe.key(), count, suspects, probe.points(CONFIRMING_POINTS)));
        double[] drawn = probe.seen(column);
        Optional<Kind> kind = kind(drawn).filter(confirmed -> outside(confirmed, column).length > 0);
        kind.ifPresent(confirmed -> report(confirmed, column, drawn.length));
        return kind.isPresent();
    }

    private void report(Kind kind, int column, int draws) {
        Sites sites = probe.sites();
        int[] strays = outside(kind, column);
        Warning finding = new Warning(
                "simulator-coding",
                "The simulator never gives " + text(sites.observed(strays[0])[column]) + probe.inColumn(column)
                        + ", which the data have at " + sites.label(strays[0])
                        + (strays.length > 1 ? ", nor the values of " + (strays.length - 1) + " more chunks" : "")
                        + ": in " + draws + " draws from the prior it gave only " + kind.name() + ".",
                "Give the simulator and the data the same coding, units and order of columns.");
        // A rare code may have been missed. But then the data would have the common ones too.
        boolean replaced = Arrays.stream(kind.codes())
                .anyMatch(code -> Arrays.stream(probe.alike()).allMatch(site -> sites.observed(site)[column] != code));
        if (replaced && strays.length >= MANY * probe.alike().length) {
            findings.refuseUnlessTolerated(finding, InputException::new);
        } else {
            findings.warn(finding);
        }
    }

    private int[] outside(Kind kind, int column) {
        return Arrays.stream(probe.alike())
                .filter(site -> !kind.holds().test(probe.sites().observed(site)[column]))
                .toArray();
    }

    /** The narrowest kind that all the draws are of. A bound counts only if they come near it. */
    private static Optional<Kind> kind(double[] draws) {
        TreeMap<Double, Integer> counts = new TreeMap<>();
        Arrays.stream(draws).forEach(x -> counts.merge(x, 1, Integer::sum));
        if (draws.length < FEWEST_DRAWS || counts.size() < 2) {
            return Optional.empty();
        }
        if (counts.size() <= MOST_CODES && counts.values().stream().allMatch(count -> count >= RARE * draws.length)) {
            double[] codes = counts.keySet().stream().mapToDouble(x -> x).toArray();
            return Optional.of(new Kind(
                    Arrays.stream(codes).mapToObj(Coding::text).collect(Collectors.joining(" or ")),
                    // 3 * 0.1 is not 0.3.
                    x -> Arrays.stream(codes).anyMatch(code -> Math.abs(x - code) <= 1e-6 * Math.abs(code)),
                    codes));
        }
        double least = counts.firstKey();
        double most = counts.lastKey();
        boolean whole = counts.keySet().stream().allMatch(x -> x == Math.rint(x));
        boolean fromZero = least >= 0 && least < RARE * most;
        boolean toOne = fromZero && most <= 1 && most > 1 - RARE;
        return whole || fromZero
                ? Optional.of(new Kind(
                        (whole ? "whole numbers" : "numbers") + (toOne ? " from 0 to 1" : fromZero ? " from 0 up" : ""),
                        x -> (!whole || x == Math.rint(x)) && (!fromZero || x >= 0) && (!toOne || x <= 1),
                        new double[0]))
                : Optional.empty();
    }

    private static String text(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
