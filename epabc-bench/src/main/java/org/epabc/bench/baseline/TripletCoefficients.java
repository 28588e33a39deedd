package org.epabc.bench.baseline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.ml.clustering.CentroidCluster;
import org.apache.commons.math3.ml.clustering.Clusterable;
import org.apache.commons.math3.ml.clustering.KMeansPlusPlusClusterer;
import org.apache.commons.math3.ml.distance.EuclideanDistance;
import org.apache.commons.math3.random.Well19937c;

/**
 * Erhardt and Smith's summary: the extremal coefficient {@code n / sum_i 1 / max(y_ij, y_ik, y_il)} of every triplet of
 * stations, averaged within clusters of triangles with similar sides.
 */
final class TripletCoefficients implements GlobalSummary {
    private static final int ITERATIONS = 5;

    private final int stations;
    private final int years;

    /** The cluster of each triplet {@code j < k < l}, ordered by {@code l}, then {@code k}, then {@code j}. */
    private final int[] clusterOf;

    private final int[] sizes;

    /** By year, the reciprocal of each pair's maximum. The pairs below any station form a prefix, so loops are long. */
    private final float[][] pairs;

    private final float[] sums;

    private record Triangle(int index, double[] sides) implements Clusterable {
        @Override
        public double[] getPoint() {
            return sides;
        }
    }

    TripletCoefficients(double[][] distances, int years, int clusters) {
        stations = distances.length;
        this.years = years;
        List<Triangle> triangles = triangles(distances);
        List<List<Triangle>> groups = new KMeansPlusPlusClusterer<Triangle>(
                        Math.min(clusters, triangles.size()), ITERATIONS, new EuclideanDistance(), new Well19937c(1))
                .cluster(triangles).stream()
                        .map(CentroidCluster::getPoints)
                        .filter(group -> !group.isEmpty())
                        .toList();
        sizes = groups.stream().mapToInt(List::size).toArray();
        clusterOf = new int[triangles.size()];
        for (int g = 0; g < sizes.length; g++) {
            for (Triangle triangle : groups.get(g)) {
                clusterOf[triangle.index] = g;
            }
        }
        sums = new float[stations * (stations - 1) / 2];
        pairs = new float[years][sums.length];
    }

    @Override
    public String name() {
        return "Erhardt-Smith, clustered triplets";
    }

    @Override
    public List<Integer> dimensions() {
        return List.of(sizes.length);
    }

    @Override
    public double[] of(double[] fields) {
        for (int year = 0; year < years; year++) {
            fillPairs(fields, year);
        }
        double[] means = new double[sizes.length];
        int triplet = 0;
        for (int l = 2; l < stations; l++) {
            int below = l * (l - 1) / 2;
            Arrays.fill(sums, 0, below, 0);
            for (int year = 0; year < years; year++) {
                addMinima(pairs[year], (float) (1 / fields[year * stations + l]), sums, below);
            }
            for (int p = 0; p < below; p++) {
                means[clusterOf[triplet++]] += years / sums[p];
            }
        }
        Arrays.setAll(means, g -> means[g] / sizes[g]);
        return means;
    }

    private void fillPairs(double[] fields, int year) {
        float[] reciprocals = new float[stations];
        for (int k = 0, pair = 0; k < stations; k++) {
            reciprocals[k] = (float) (1 / fields[year * stations + k]);
            for (int j = 0; j < k; j++) {
                pairs[year][pair++] = Math.min(reciprocals[j], reciprocals[k]);
            }
        }
    }

    /** Twice the minimum is the sum less the absolute difference, which vectorises far better than {@code Math.min}. */
    private static void addMinima(float[] pairs, float third, float[] sums, int count) {
        for (int p = 0; p < count; p++) {
            sums[p] += 0.5f * (pairs[p] + third - Math.abs(pairs[p] - third));
        }
    }

    private static List<Triangle> triangles(double[][] distances) {
        List<Triangle> triangles = new ArrayList<>();
        for (int l = 2; l < distances.length; l++) {
            for (int k = 1; k < l; k++) {
                for (int j = 0; j < k; j++) {
                    double[] sides = {distances[j][k], distances[j][l], distances[k][l]};
                    Arrays.sort(sides);
                    triangles.add(new Triangle(triangles.size(), sides));
                }
            }
        }
        return triangles;
    }
}
