package org.epabc.internal.likelihood.counted.matching;

import java.util.Arrays;
import java.util.function.Function;
import org.epabc.internal.sites.Sites;

/** Counts the simulated summaries that each of several sites accepts. Immutable; a {@link Run} stays on one thread. */
public interface Matcher {
    /** Up to this many sites, a loop over sites is quicker than a search. */
    int FEW = 4;

    /** The best matcher for sites that use the same summary. */
    static Matcher of(Sites data, int[] sites, Ball ball) {
        double[][] observed = Arrays.stream(sites).mapToObj(data::observed).toArray(double[][]::new);
        double[] scales = ball.scales(data, sites[0]);
        Function<double[][], Matcher> plain = some -> scales.length == 1 && some.length > FEW
                ? new LineMatcher(some, scales[0], ball.epsilon())
                : new WindowMatcher(some, scales, ball.withAxes(Axes.NONE));
        return ball.hasAtoms() && scales.length == ball.axes().length()
                ? new AtomMatcher(observed, ball.axes(), plain)
                : plain.apply(observed);
    }

    Run start();

    /** The matching of one task. */
    interface Run {
        /** Adds each site's acceptances among the summaries {@code from .. to - 1}. Invalid ones start with NaN. */
        void count(double[] summaries, int from, int to, int[] accepted);

        /** Each site's smallest distance so far. */
        double[] nearest();
    }
}
