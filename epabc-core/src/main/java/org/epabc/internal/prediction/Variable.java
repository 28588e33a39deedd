package org.epabc.internal.prediction;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.api.Table;

/**
 * A covariate, label or group that the chunks are checked against. Arrays are by chunk.
 *
 * @param values NaN where one is missing; empty for labels that have no order
 * @param levels the labels, or the numbers of a covariate that repeats them; else empty
 * @param levelOf -1 where one is missing
 */
record Variable(String name, double[] values, List<String> levels, int[] levelOf) {
    /** So few values are conditions, even if they are not whole numbers. */
    private static final int FEW = 8;

    /** Labels are of no use unless each has about this many chunks. */
    private static final int CHUNKS_PER_LEVEL = 3;

    /** Nothing for a constant. */
    static Optional<Variable> ofNumbers(String name, double[] values) {
        double[] distinct = Observed.distinct(values);
        boolean repeats = CHUNKS_PER_LEVEL * distinct.length <= values.length
                && (distinct.length <= FEW || Arrays.stream(distinct).allMatch(x -> x == Math.rint(x)));
        if (!repeats) {
            return Optional.of(new Variable(name, values, List.of(), new int[0]))
                    .filter(own -> distinct.length > 1);
        }
        return Optional.of(new Variable(
                        name,
                        distinct.length > 2 ? values : new double[0],
                        Arrays.stream(distinct).mapToObj(Observed::text).toList(),
                        Arrays.stream(values)
                                .mapToInt(x -> Double.isNaN(x) ? -1 : Arrays.binarySearch(distinct, x + 0.0))
                                .toArray()))
                .filter(own -> distinct.length > 1);
    }

    /** Nothing for a constant, or for labels that hardly repeat. They keep their order of first appearance. */
    static Optional<Variable> ofLabels(String name, List<String> cells) {
        Map<String, Integer> seen = new HashMap<>();
        int[] levelOf = cells.stream()
                .map(String::strip)
                .mapToInt(cell -> Table.isMissing(cell) && !cell.equalsIgnoreCase("none")
                        ? -1
                        : seen.computeIfAbsent(cell, unused -> seen.size()))
                .toArray();
        List<String> levels = seen.entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .toList();
        return Optional.of(new Variable(name, new double[0], levels, levelOf))
                .filter(own -> levels.size() > 1 && CHUNKS_PER_LEVEL * levels.size() <= levelOf.length);
    }

    boolean isNumeric() {
        return values.length > 0;
    }

    /** Whether it rises from each chunk to the next, as a year does. A test along it is then the test along the rows. */
    boolean countsRows() {
        return isNumeric() && IntStream.range(1, values.length).allMatch(chunk -> values[chunk] > values[chunk - 1]);
    }

    /** Those of these chunks that have a value, by its size. */
    int[] sorted(int[] chunks) {
        return Arrays.stream(chunks)
                .filter(chunk -> !Double.isNaN(values[chunk]))
                .boxed()
                .sorted(Comparator.comparingDouble(chunk -> values[chunk]))
                .mapToInt(chunk -> chunk)
                .toArray();
    }

    /** Those of these chunks that have each level. */
    List<int[]> byLevel(int[] chunks) {
        List<IntStream.Builder> parts =
                levels.stream().map(level -> IntStream.builder()).toList();
        Arrays.stream(chunks)
                .filter(chunk -> levelOf[chunk] >= 0)
                .forEach(chunk -> parts.get(levelOf[chunk]).add(chunk));
        return parts.stream().map(part -> part.build().toArray()).toList();
    }
}
