package org.epabc.internal.learning;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.internal.numerics.SmallMatrices;
import org.epabc.internal.numerics.Vectors;

/**
 * A place where fresh draws have measured the members' bias.
 *
 * @param centre on the unbounded scale of the parameters that vary
 * @param shifts for each member, what is added to the parameters near there to cancel its bias
 * @param draws how many were made. For {@code n} chunks, their noise moves a mean by {@code sqrt(n / draws)} posterior sds.
 */
public record Anchor(double[] centre, double[][] shifts, double draws) {
    /** The bias of fewer chunks than this is slight, so they share an anchor with their neighbours. */
    private static final int CHUNKS = 64;

    /** Cuts points that each have some chunks into clusters, by halving along the longest axis, and returns their centres. */
    public static List<double[]> centres(double[][] points, int[] chunks, double[] scales) {
        List<double[]> centres = new ArrayList<>();
        Deque<List<Integer>> open = new ArrayDeque<>();
        open.add(IntStream.range(0, points.length)
                .filter(c -> chunks[c] > 0)
                .boxed()
                .toList());
        while (!open.isEmpty()) {
            List<Integer> some = open.remove();
            double[][] own = some.stream().map(c -> points[c]).toArray(double[][]::new);
            double[] weights = some.stream().mapToDouble(c -> chunks[c]).toArray();
            double[] mean = SmallMatrices.mean(own, weights);
            double[] sds = Vectors.sds(SmallMatrices.covariance(own, weights, mean));
            int axis = IntStream.range(0, sds.length)
                    .boxed()
                    .max(Comparator.comparingDouble(j -> sds[j] / scales[j]))
                    .orElseThrow();
            Map<Boolean, List<Integer>> halves =
                    some.stream().collect(Collectors.partitioningBy(c -> points[c][axis] < mean[axis]));
            if (Vectors.sum(weights) <= CHUNKS || halves.values().stream().anyMatch(List::isEmpty)) {
                centres.add(mean);
            } else {
                open.addAll(halves.values());
            }
        }
        return centres;
    }

    /** The place of the centre that is nearest to a point. */
    public static int nearest(List<double[]> centres, double[] point, double[] scales) {
        int nearest = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int a = 0; a < centres.size(); a++) {
            double distance = 0;
            for (int j = 0; j < point.length; j++) {
                double gap = (point[j] - centres.get(a)[j]) / scales[j];
                distance += gap * gap;
            }
            nearest = distance < least ? a : nearest;
            least = Math.min(least, distance);
        }
        return nearest;
    }
}
