package org.epabc.internal.likelihood.counted;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.likelihood.counted.matching.Axes;
import org.epabc.internal.likelihood.counted.matching.Ball;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.sites.Sites;

/**
 * What a sample of simulations shows of each component of the summary. Where the run chooses epsilon it chooses the shape of
 * the ball too, so that every component counts.
 *
 * @param isLattice whether the summary is one number that moves in steps, which epsilon 0 can match
 */
public record Survey(Ball ball, boolean isLattice) {
    /** Fewer sites say too little about the spread of a component. */
    public static final int FEWEST_SITES = 5;

    private static final int SITES = 12;
    private static final int POINTS = 256;
    private static final int DRAWS = 4;

    /** Components whose spreads are within this factor keep their own units. */
    private static final double ALIKE = 2;

    /** A component with no more values than this is a category. */
    private static final int CATEGORIES = 16;

    /** The least share of the draws that makes a value an atom: among continuous values, and among other steps. */
    private static final double LONE_ATOM = 0.01;

    private static final double COMMON_STEP = 0.05;

    /** The ball before any simulation, scaled if the observed components are in unlike units. */
    public static Ball ofObserved(Ball ball, Sites data) {
        return data.simulated() >= FEWEST_SITES && areUnlike(data.scales(0)) ? ball.withScaling() : ball;
    }

    /** Simulates from {@code q}. Sites whose summaries have another length than the first site's keep {@code ball}. */
    public static Survey of(Ball ball, SummarySampler sampler, Approximation q) {
        Sites data = sampler.sites();
        int length = data.observed(0).length;
        int[] alike = IntStream.range(0, data.simulated())
                .filter(site -> data.observed(site).length == length)
                .toArray();
        int[] sites = Arrays.stream(Cuts.spread(alike.length, SITES))
                .map(k -> alike[k])
                .toArray();
        List<double[]> samples =
                sampler.at(sites, q.draw(sampler.keys().unitPoints(POINTS)), q.origin(), DRAWS).stream()
                        .flatMap(group -> Arrays.stream(group.sites()).mapToObj(group::of))
                        .distinct()
                        .toList();
        List<double[]> observed = Arrays.stream(alike).mapToObj(data::observed).toList();
        double[][] drawn = IntStream.range(0, length)
                .mapToObj(j -> column(samples, length, j).toArray())
                .toArray(double[][]::new);
        if (drawn[0].length == 0 || (length == 1 && !isContinuous(frequencies(drawn[0])))) {
            return new Survey(ball, length == 1);
        }
        double[][] atoms = IntStream.range(0, length)
                .mapToObj(j -> atoms(drawn[j], column(observed, length, j)))
                .toArray(double[][]::new);
        double[] spreads = Arrays.stream(drawn)
                .mapToDouble(Spread::of)
                .map(spread -> spread > 0 ? spread : 1)
                .toArray();
        boolean bySimulated = alike.length < FEWEST_SITES && !ball.scaled() && areUnlike(spreads);
        return new Survey(ball.withAxes(new Axes(bySimulated ? spreads : ball.scales(data, 0), atoms)), false);
    }

    /** The observed values that the simulator gives exactly, and often. */
    private static double[] atoms(double[] drawn, DoubleStream observed) {
        Map<Double, Long> frequencies = frequencies(drawn);
        double least = frequencies.size() <= CATEGORIES
                ? 1
                : drawn.length * (isContinuous(frequencies) ? LONE_ATOM : COMMON_STEP);
        return observed.distinct()
                .filter(value -> frequencies.getOrDefault(value, 0L) >= least)
                .sorted()
                .toArray();
    }

    /** Whether most of the values were drawn only once. */
    private static boolean isContinuous(Map<Double, Long> frequencies) {
        return 2 * frequencies.values().stream().filter(count -> count == 1).count() > frequencies.size();
    }

    private static Map<Double, Long> frequencies(double[] values) {
        return Arrays.stream(values).boxed().collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
    }

    /** The valid values of one component. Adding 0 makes -0.0 equal to 0.0. */
    private static DoubleStream column(List<double[]> samples, int length, int component) {
        return samples.stream()
                .flatMapToDouble(values -> IntStream.range(0, values.length / length)
                        .mapToDouble(k -> values[k * length + component] + 0.0))
                .filter(Double::isFinite);
    }

    private static boolean areUnlike(double[] spreads) {
        return Arrays.stream(spreads).max().orElseThrow()
                > ALIKE * Arrays.stream(spreads).min().orElseThrow();
    }
}
