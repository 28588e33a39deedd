package org.epabc.extremes;

import org.epabc.api.InputException;
import org.epabc.api.Layout;
import org.epabc.api.SummaryStatistic;
import org.jspecify.annotations.Nullable;

/**
 * The intercept and slope of the least-squares line of {@code log |F(y_j) - F(y_k)|} on {@code log distance}, over the
 * pairs of observed stations, where {@code F(y) = exp(-1 / y)}. Each lane of the kernel takes one field.
 */
final class Madogram implements SummaryStatistic {
    private static final double LN_2 = StrictMath.log(2);

    /** {@code F} is below 1e-34 here, far under the floor on differences, and still a normal float. */
    private static final float SMALLEST = 1f / 80;

    private final Kernel kernel;
    private final Layout layout;
    private final int[] stations;
    private final LogDistances regressor;
    private final double pairs;
    private final double mean;
    private final double sumOfSquares;

    private Madogram(Layout layout, LogDistances regressor, Kernel kernel) {
        this.kernel = kernel;
        this.layout = layout;
        this.regressor = regressor;
        stations = layout.observed();
        pairs = stations.length * (stations.length - 1) / 2.0;
        mean = regressor.sum(stations, x -> x) / pairs;
        sumOfSquares = regressor.sum(stations, x -> (x - mean) * (x - mean));
    }

    /** Whether the observed pairs are at more than one distance, so that a line through them has a slope. */
    static boolean hasSlope(double[][] distances, int[] stations) {
        for (int a = 2; a < stations.length; a++) {
            for (int b = 0; b < a; b++) {
                double ratio = distances[stations[a]][stations[b]] / distances[stations[1]][stations[0]];
                if (Math.abs(ratio - 1) > 1e-3) {
                    return true;
                }
            }
        }
        return false;
    }

    @Override
    public int dimension() {
        return 2;
    }

    @Override
    public void summarise(double[] chunks, int count, double[] summaries) {
        int lanes = kernel.lanes();
        float[] uniforms = new float[stations.length * lanes];
        float[] sums = new float[2 * lanes];
        for (int first = 0; first < count; first += lanes) {
            int fields = Math.min(lanes, count - first);
            for (int f = 0; f < fields; f++) {
                // A sum that starts at NaN stays there, so a field that is not valid is rejected.
                sums[f] = sums[lanes + f] = gather(chunks, first + f, uniforms, f) ? 0 : Float.NaN;
            }
            kernel.frechetCdf(uniforms, uniforms.length);
            for (int a = 1; a < stations.length; a++) {
                kernel.addLogDifferences(uniforms, a, regressor.row(stations[a]), stations, sums);
            }
            for (int f = 0; f < fields; f++) {
                fitLine(LN_2 * sums[f], LN_2 * sums[lanes + f], summaries, 2 * (first + f));
            }
        }
    }

    /** Copies one field into its lane, and says whether all of it is positive and finite. */
    private boolean gather(double[] chunks, int chunk, float[] values, int lane) {
        int lanes = kernel.lanes();
        int start = chunk * layout.length();
        boolean valid = true;
        for (int a = 0; a < stations.length; a++) {
            double y = chunks[start + stations[a]];
            if (y >= SMALLEST && y <= Double.MAX_VALUE) {
                values[a * lanes + lane] = (float) y;
            } else {
                values[a * lanes + lane] = SMALLEST;
                valid &= y > 0 && y < SMALLEST;
            }
        }
        return valid;
    }

    private void fitLine(double sum, double weightedSum, double[] summaries, int at) {
        double slope = (weightedSum - mean * sum) / sumOfSquares;
        summaries[at] = sum / pairs - slope * (mean + regressor.centre());
        summaries[at + 1] = slope;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Madogram that && layout.equals(that.layout);
    }

    @Override
    public int hashCode() {
        return layout.hashCode();
    }

    /** Makes madograms. Those of one network share their table of log distances, whatever their gaps. */
    static final class Factory implements SummaryStatistic.Factory {
        private final Kernel kernel;
        private volatile @Nullable LogDistances latest;

        Factory(Kernel kernel) {
            this.kernel = kernel;
        }

        @Override
        public SummaryStatistic create(Layout layout) {
            double[][] distances = layout.distances()
                    .orElseThrow(() -> new InputException("The summary 'madogram' needs the distances between"
                            + " stations, and this model has none. Choose another summary, or leave the key out."));
            if (!hasSlope(distances, layout.observed())) {
                throw new InputException("The summary 'madogram' needs at least 3 observed stations that are not all"
                        + " the same distance apart. Add stations, or choose another summary.");
            }
            LogDistances regressor = latest;
            if (regressor == null || !regressor.isOf(distances)) {
                regressor = new LogDistances(distances);
                latest = regressor;
            }
            return new Madogram(layout, regressor, kernel);
        }
    }
}
