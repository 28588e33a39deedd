package org.epabc.bench.bridge;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Factors;
import org.epabc.api.Simulator;
import org.epabc.library.EpAbc;

/** A sequence of batches: all of one shape, or those that the engine asks for in the fit of an example. */
record Workload(String name, List<Shape> batches) {
    private static final int BATCHES = 200;

    /** A batch of so many draws at each of so many parameter values. */
    record Shape(int points, int draws) {}

    static Workload of(int points, int draws) {
        return new Workload(points + " x " + draws, Collections.nCopies(BATCHES, new Shape(points, draws)));
    }

    /** The batches of examples/python-normal. */
    static Workload normalFit() throws IOException {
        List<Shape> seen = new ArrayList<>();
        EpAbc.factors((data, context) -> Factors.of(data, context).iid(new Recorder(theta -> theta[0], seen)))
                .prior("mean", "normal(800, 200)")
                .prior("sd", "lognormal(4, 1.5)")
                .epsilon(10)
                .threads(1)
                .fit(lastColumn("python-normal/speed-of-light.csv"));
        return new Workload("normal fit", thinned(seen));
    }

    /** The batches of examples/python-ar1. */
    static Workload ar1Fit() throws IOException {
        List<Shape> seen = new ArrayList<>();
        Factors.Conditional law = previous -> new Recorder(theta -> theta[0] + theta[1] * previous[0], seen);
        EpAbc.factors((data, context) -> Factors.of(data, context).markov(law))
                .prior("intercept", "normal(0, 1)")
                .prior("slope", "normal(0, 1)")
                .prior("sd", "lognormal(0, 1)")
                .epsilon(0.1)
                .threads(1)
                .fit(lastColumn("python-ar1/lake-huron.csv"));
        return new Workload("AR(1) fit", thinned(seen));
    }

    private static List<Shape> thinned(List<Shape> all) {
        return IntStream.range(0, BATCHES)
                .mapToObj(k -> all.get(k * all.size() / BATCHES))
                .toList();
    }

    private static double[] lastColumn(String example) throws IOException {
        return Files.readAllLines(Path.of(System.getProperty("bench.root", "."), "examples", example)).stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(',') + 1)))
                .toArray();
    }

    /** A normal law, whose sd is the last parameter, that notes the shape of each batch. */
    private record Recorder(ToDoubleFunction<double[]> mean, List<Shape> seen) implements Simulator {
        @Override
        public Sampler at(double[] theta) {
            double centre = mean.applyAsDouble(theta);
            return (random, count, chunks, offset) -> {
                for (int k = 0; k < count; k++) {
                    chunks[offset + k] = random.nextGaussian(centre, theta[theta.length - 1]);
                }
            };
        }

        @Override
        public void simulate(double[][] thetas, int count, RandomGenerator random, double[] chunks) {
            synchronized (seen) {
                seen.add(new Shape(thetas.length, count));
            }
            Simulator.super.simulate(thetas, count, random, chunks);
        }
    }
}
