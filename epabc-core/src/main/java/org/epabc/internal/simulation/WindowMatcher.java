package org.epabc.internal.simulation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Matches summaries of any dimension. With many sites, a draw is compared only with those whose first component is
 * within epsilon of its own.
 */
final class WindowMatcher implements Matcher {
    private final double[][] observed;
    private final double[] scales;
    private final Ball ball;
    private final int[] order;
    private final double[] firsts;

    WindowMatcher(double[][] observed, double[] scales, Ball ball) {
        this.observed = observed;
        this.scales = scales;
        this.ball = ball;
        order = IntStream.range(0, observed.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> observed[i][0]))
                .mapToInt(i -> i)
                .toArray();
        firsts = Arrays.stream(order).mapToDouble(i -> observed[i][0]).toArray();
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
            boolean few = observed.length <= FEW;
            for (int k = from; k < to && !few; k++) {
                matchWindow(summaries, k * scales.length, accepted);
            }
            for (int i = 0; i < observed.length; i++) {
                // A site that is still unmatched gains no count here, but learns how near the draws came.
                if (few || nearest[i] > ball.epsilon()) {
                    accepted[i] += scan(i, summaries, from, to);
                }
            }
        }

        private int scan(int i, double[] summaries, int from, int to) {
            double epsilon = ball.epsilon();
            double[] target = observed[i];
            double least = nearest[i];
            int accepted = 0;
            for (int k = from; k < to; k++) {
                double distance = ball.distance(target, scales, summaries, k * target.length);
                accepted += distance <= epsilon ? 1 : 0;
                if (distance < least) {
                    least = distance;
                }
            }
            nearest[i] = least;
            return accepted;
        }

        private void matchWindow(double[] summaries, int offset, int[] accepted) {
            double y = summaries[offset];
            // Slightly wide, so that rounding leaves the decision to the distance.
            double radius = ball.epsilon() * scales[0] * (1 + 1e-12);
            int low = 0;
            for (int high = firsts.length; low < high; ) {
                int middle = (low + high) >>> 1;
                if (y - firsts[middle] > radius) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            for (int rank = low; rank < firsts.length && firsts[rank] - y <= radius; rank++) {
                int i = order[rank];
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
