package org.epabc.internal.likelihood.counted.matching;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Matches summaries of any dimension. With many sites, a draw is compared only with those in its cell of a grid. */
final class WindowMatcher implements Matcher {
    /** A bound on one component is this much wider, so that rounding leaves the decision to the distance. */
    static final double SLACK = 1 + 1e-12;

    private final double[][] observed;
    private final double[] scales;
    private final Ball ball;
    private final @Nullable Grid grid;

    WindowMatcher(double[][] observed, double[] scales, Ball ball) {
        this.observed = observed;
        this.scales = scales;
        this.ball = ball;
        grid = observed.length <= FEW ? null : new Grid(observed, scales, ball.epsilon());
    }

    @Override
    public Run start() {
        return new Search();
    }

    private final class Search implements Run {
        private final double[] nearest = new double[observed.length];

        Search() {
            Arrays.fill(nearest, Double.POSITIVE_INFINITY);
        }

        @Override
        public void count(double[] summaries, int from, int to, int[] accepted) {
            for (int k = from; k < to && grid != null; k++) {
                match(grid.near(summaries, k * scales.length), summaries, k * scales.length, accepted);
            }
            for (int i = 0; i < observed.length; i++) {
                // A site that is still unmatched gains no count here, but learns how near the draws came.
                if (grid == null || nearest[i] > ball.epsilon()) {
                    accepted[i] += scan(i, summaries, from, to);
                }
            }
        }

        private int scan(int i, double[] summaries, int from, int to) {
            double epsilon = ball.epsilon();
            double[] target = observed[i];
            double least = nearest[i];
            double reach = Math.max(least, epsilon) * scales[0] * SLACK;
            int accepted = 0;
            for (int k = from; k < to; k++) {
                if (Math.abs(summaries[k * target.length] - target[0]) > reach) {
                    continue;
                }
                double distance = ball.distance(target, scales, summaries, k * target.length);
                accepted += distance <= epsilon ? 1 : 0;
                if (distance < least) {
                    least = distance;
                    reach = Math.max(least, epsilon) * scales[0] * SLACK;
                }
            }
            nearest[i] = least;
            return accepted;
        }

        private void match(int[] sites, double[] summaries, int offset, int[] accepted) {
            for (int i : sites) {
                double distance = ball.distance(observed[i], scales, summaries, offset);
                accepted[i] += distance <= ball.epsilon() ? 1 : 0;
                if (distance < nearest[i]) {
                    nearest[i] = distance;
                }
            }
        }

        @Override
        public double[] nearest() {
            return nearest;
        }
    }
}
