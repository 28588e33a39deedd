package org.epabc.bench.baseline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Standard ABC at its best. At each size of table it takes the summary components, the metric and the tolerance that
 * come nearest to the known answer, which no user could do, and that search is not charged for.
 */
final class StandardAbc {
    private static final int SMALLEST = 250;
    private static final int[] ACCEPTED = {5, 10, 20, 40, 80, 160, 320, 640, 1280, 2560};

    private final ReferenceTable table;
    private final int chunks;
    private final Answer known;
    private final int seeds;
    private final List<Ranking> rankings = new ArrayList<>();

    private record Ranking(Metric metric, int dimension, double[] distances) {
        /** The nearest rows of a stretch of the table, nearest first. */
        int[] nearest(int from, int size) {
            int count = ACCEPTED[ACCEPTED.length - 1];
            double[] sorted = Arrays.copyOfRange(distances, from, from + size);
            Arrays.sort(sorted);
            double tolerance = Math.min(sorted[Math.min(count, size - 1)], Double.MAX_VALUE);
            return IntStream.range(from, from + size)
                    .filter(row -> distances[row] <= tolerance)
                    .boxed()
                    .sorted(Comparator.comparingDouble(row -> distances[row]))
                    .mapToInt(Integer::intValue)
                    .toArray();
        }
    }

    /** {@code chunks} is the size of a data set, and {@code seeds} the most stretches to try of any one size. */
    StandardAbc(ReferenceTable table, List<Integer> dimensions, int chunks, Answer known, int seeds) {
        this.table = table;
        this.chunks = chunks;
        this.known = known;
        this.seeds = seeds;
        for (int dimension : dimensions) {
            for (Metric metric : Metric.values()) {
                rankings.add(new Ranking(metric, dimension, metric.distances(table, dimension)));
            }
        }
    }

    /** The best trial with the whole table, with half of it, and so on; smallest first. */
    List<Trial> trials(Estimator estimator) {
        List<Trial> best = new ArrayList<>();
        for (int size = table.size(); size >= SMALLEST; size /= 2) {
            List<Trial> candidates = new ArrayList<>();
            for (Ranking ranking : rankings) {
                candidates.addAll(trials(estimator, ranking, size));
            }
            candidates.stream().min(Comparator.comparingDouble(Trial::error)).ifPresent(trial -> best.add(0, trial));
        }
        return best;
    }

    private List<Trial> trials(Estimator estimator, Ranking ranking, int size) {
        List<int[]> stretches = IntStream.range(0, Math.min(seeds, table.size() / size))
                .mapToObj(seed -> ranking.nearest(seed * size, size))
                .toList();
        List<Trial> trials = new ArrayList<>();
        for (int accepted : ACCEPTED) {
            if (accepted >= estimator.fewest(ranking.dimension)
                    && stretches.stream().allMatch(rows -> rows.length >= accepted)) {
                List<Answer> answers = stretches.stream()
                        .map(rows -> answer(estimator, Arrays.copyOf(rows, accepted), ranking.dimension))
                        .toList();
                String setting = String.format(
                        Locale.ROOT, "%d of %d, %d components, %s", accepted, size, ranking.dimension, ranking.metric);
                double seconds = table.seconds() * size / table.size();
                trials.add(Trial.of(setting, answers, seconds, (long) size * chunks, known));
            }
        }
        return trials;
    }

    private Answer answer(Estimator estimator, int[] rows, int dimension) {
        double[][] thetas =
                Arrays.stream(rows).mapToObj(row -> table.thetas()[row]).toArray(double[][]::new);
        double[][] offsets = Arrays.stream(rows)
                .mapToObj(row -> Arrays.copyOf(table.offsets()[row], dimension))
                .toArray(double[][]::new);
        return Answer.ofDraws(estimator.draws(thetas, offsets));
    }
}
