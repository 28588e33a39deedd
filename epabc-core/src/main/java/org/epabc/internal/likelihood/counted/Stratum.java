package org.epabc.internal.likelihood.counted;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The points of a table that get one number of draws, so that a simulator can be called for many of them at once.
 *
 * @param point the table's index of each of the {@code size} members
 */
record Stratum(Counts table, int size, IntUnaryOperator point, int draws) {
    static Stratum whole(Counts table, int draws) {
        return new Stratum(table, table.points().length, IntUnaryOperator.identity(), draws);
    }

    static Stream<Stratum> byDraws(Counts table, int[] draws) {
        if (draws.length != table.points().length) {
            throw new IllegalArgumentException("a tally takes one number of draws for each of its points");
        }
        if (Arrays.stream(draws).allMatch(count -> count == draws[0])) {
            return Arrays.stream(draws).limit(1).mapToObj(count -> whole(table, count));
        }
        return Arrays.stream(draws).distinct().sorted().mapToObj(count -> {
            int[] members = IntStream.range(0, draws.length)
                    .filter(m -> draws[m] == count)
                    .toArray();
            return new Stratum(table, members.length, k -> members[k], count);
        });
    }

    /** The table's indices of the members {@code from .. to - 1}. */
    int[] points(int from, int to) {
        return IntStream.range(from, to).map(point).toArray();
    }
}
