package org.epabc.extremes.internal.summary;

import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.epabc.api.InputException;
import org.epabc.api.Layout;
import org.epabc.api.SummaryStatistic;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.kernel.PairBlock;
import org.jspecify.annotations.Nullable;

/**
 * The intercept and slope of the least-squares line of {@code log |F(y_j) - F(y_k)|} on {@code log distance}, over the
 * pairs of observed stations, where {@code F(y) = exp(-1 / y)}. Each lane of the kernel takes one field.
 */
public final class Madogram implements SummaryStatistic {
    private static final double LN_2 = StrictMath.log(2);

    /** {@code F} is below 1e-34 here, far under the floor on differences, and still a normal float. */
    private static final float SMALLEST = 1f / 80;

    private final Kernel kernel;
    private final Layout layout;
    private final int[] stations;
    private final PairGroups pairs;
    private final Queue<Workspace> idle = new ConcurrentLinkedQueue<>();

    private record Workspace(float[] uniforms, float[] products, float[] blockSums, double[] sums) {}

    private Madogram(Layout layout, PairGroups pairs, Kernel kernel) {
        this.kernel = kernel;
        this.layout = layout;
        stations = layout.observed();
        this.pairs = pairs;
    }

    /** Whether the observed pairs are at more than one distance, so that a line through them has a slope. */
    public static boolean hasSlope(double[][] distances, int[] stations) {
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
        Workspace workspace = Objects.requireNonNullElseGet(idle.poll(), this::newWorkspace);
        for (int first = 0; first < count; first += kernel.lanes()) {
            summariseLanes(chunks, first, Math.min(kernel.lanes(), count - first), summaries, workspace);
        }
        idle.add(workspace);
    }

    private Workspace newWorkspace() {
        int lanes = kernel.lanes();
        return new Workspace(
                pairs.newUniforms(), new float[PairBlock.BLOCK * lanes], new float[2 * lanes], new double[2 * lanes]);
    }

    private void summariseLanes(double[] chunks, int first, int fields, double[] summaries, Workspace work) {
        int lanes = kernel.lanes();
        double[] sums = work.sums();
        for (int f = 0; f < fields; f++) {
            // A sum that starts at NaN stays there, so a field that is not valid is rejected.
            sums[f] = sums[lanes + f] = gather(chunks, first + f, work.uniforms(), f) ? 0 : Double.NaN;
        }
        kernel.frechetCdf(work.uniforms(), stations.length * lanes);
        for (PairBlock block : pairs.blocks()) {
            kernel.sumLogDifferences(work.uniforms(), block, work.products(), work.blockSums());
            for (int i = 0; i < sums.length; i++) {
                sums[i] += work.blockSums()[i];
            }
        }
        for (int f = 0; f < fields; f++) {
            pairs.fitLine(LN_2 * sums[f], LN_2 * sums[lanes + f], summaries, 2 * (first + f));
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

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Madogram that && layout.equals(that.layout);
    }

    @Override
    public int hashCode() {
        return layout.hashCode();
    }

    /** Makes madograms. */
    public static final class Factory extends PairSummaries {
        /** The most pairs, over all distinct layouts of one network. Each takes 9 bytes. */
        static final long MOST_PAIRS = 50_000_000;

        private final Kernel kernel;
        private long pairsHeld;

        public Factory(Kernel kernel) {
            super("madogram");
            this.kernel = kernel;
        }

        @Override
        SummaryStatistic make(Layout layout, SortedPairs all) {
            reserve(layout.observed().length);
            return new Madogram(layout, new PairGroups(all, layout.observed(), kernel.lanes()), kernel);
        }

        @Override
        void forget() {
            super.forget();
            pairsHeld = 0;
        }

        private void reserve(int stations) {
            pairsHeld += stations * (stations - 1L) / 2;
            if (pairsHeld > MOST_PAIRS) {
                throw new InputException("The summary 'madogram' keeps a list of pairs of stations for each distinct"
                        + " pattern of gaps, and these data pass the limit of " + MOST_PAIRS + " pairs in all."
                        + " Set summary to binned-madogram, fit fewer stations, or leave out those with gaps.");
            }
        }
    }
}
