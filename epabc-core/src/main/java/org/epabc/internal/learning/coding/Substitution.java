package org.epabc.internal.learning.coding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A change of variables that takes an exact relation out of a law's summaries. No smooth density can follow such a
 * relation. The change does not involve theta, so it leaves the posterior as it is.
 */
public sealed interface Substitution permits FixedTotal, Limit {
    /**
     * Rewrites the summary that starts at {@code at}, with NaN for a number that the others settle.
     *
     * @return what the summary's log density has beside that of the new numbers
     */
    double apply(double[] summaries, int at, double[] features);

    /** Whether the summary that starts at {@code at}, under the condition with this label or -1, obeys the relation. */
    default boolean admits(double[] summaries, int at, int label) {
        return true;
    }

    /** What a slot of this name now holds. */
    String describe(int slot, String name);

    /** Those that the draws call for. */
    static List<Substitution> of(int width, List<Condition> conditions, List<Draws> draws) {
        List<Limit> limits = IntStream.range(0, conditions.get(0).features().length > 0 ? width : 0)
                .mapToObj(slot -> Limit.of(width, conditions, draws, slot))
                .flatMap(Optional::stream)
                .toList();
        List<Substitution> found = new ArrayList<>(limits);
        // A component with a limit is the easier to learn, so a total leaves out another.
        int last = IntStream.range(0, width)
                .filter(slot -> limits.stream().noneMatch(limit -> limit.slot() == slot))
                .max()
                .orElse(width - 1);
        FixedTotal.of(width, conditions, draws)
                .map(total -> limits.isEmpty()
                        ? total
                        : new FixedTotal(width, last, false, total.totals(), total.tolerance()))
                .ifPresent(found::add);
        return found;
    }

    /** Whether most values are distinct, apart from zeros. Dividing values on a lattice would hide that lattice. */
    static boolean isContinuum(double[] values) {
        double[] some =
                Arrays.stream(values).filter(y -> y != 0 && !Double.isNaN(y)).toArray();
        return Arrays.stream(some).anyMatch(y -> y != Math.rint(y))
                && 2 * Arrays.stream(some).distinct().count() > some.length;
    }
}
