package org.epabc.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.Simulator;
import org.epabc.api.SummaryStatistic;
import org.epabc.internal.random.Streams;
import org.junit.jupiter.api.Test;

/** What every {@link Factor} and its {@link Simulator} must do. Costly checks use six factors, spread over the list. */
public abstract class FactorContract {
    private static final int SAMPLED = 6;
    private static final int DRAWS = 37;

    /** Marks the places of a buffer that nothing has written to. */
    private static final double UNTOUCHED = -7.25e300;

    /** The factors under test. */
    protected abstract List<Factor> factors();

    /** A plausible parameter value in natural units, at which the simulators are not constant. */
    protected abstract double[] theta();

    @Test
    void observedChunksSuitTheirSimulatorsAndSummaries() {
        List<Factor> factors = factors();
        assertFalse(factors.isEmpty(), "there must be a factor");
        for (Factor factor : factors) {
            assertFalse(factor.label().isBlank(), "a factor must have a label");
            if (factor instanceof Factor.Simulated simulated) {
                assertEquals(
                        simulated.simulator().length(),
                        simulated.observed().length,
                        factor.label() + ": the observed chunk must be as long as a simulated one");
                SummaryStatistic statistic = simulated.summary();
                double[] summary = new double[statistic.dimension()];
                statistic.summarise(simulated.observed(), 1, summary);
                assertTrue(
                        summary.length > 0 && Arrays.stream(summary).allMatch(Double::isFinite),
                        factor.label() + ": the observed summary must be finite");
            }
        }
    }

    @Test
    void theSameSeedGivesTheSameChunks() {
        for (Simulator simulator : simulators()) {
            assertArrayEquals(
                    draw(simulator, Streams.open(1)),
                    draw(simulator, Streams.open(1)),
                    "a simulator must take all its randomness from the generator that it is given");
        }
    }

    @Test
    void laterDrawsFromAGeneratorDiffer() {
        List<Simulator> simulators = simulators();
        RandomGenerator random = Streams.open(1);
        assertTrue(
                simulators.isEmpty()
                        || simulators.stream()
                                .anyMatch(
                                        simulator -> !Arrays.equals(draw(simulator, random), draw(simulator, random))),
                "a simulator must draw from the generator that it is given, not from a fixed seed");
    }

    @Test
    void aSamplerFillsExactlyItsPartOfTheBuffer() {
        for (Simulator simulator : simulators()) {
            int offset = 3;
            int end = offset + DRAWS * simulator.length();
            double[] buffer = new double[end + simulator.length()];
            Arrays.fill(buffer, UNTOUCHED);
            simulator.at(theta()).draw(Streams.open(1), DRAWS, buffer, offset);
            for (int k = 0; k < buffer.length; k++) {
                assertEquals(
                        k >= offset && k < end,
                        buffer[k] != UNTOUCHED,
                        "a sampler must write count chunks from the offset on, and nothing else; position " + k
                                + " written");
            }
        }
    }

    @Test
    void whatTheBufferHeldDoesNotMatter() {
        for (Simulator simulator : simulators()) {
            double[] clean = draw(simulator, Streams.open(1));
            double[] used = new double[clean.length];
            Arrays.fill(used, -UNTOUCHED);
            simulator.simulate(new double[][] {theta(), theta()}, DRAWS, Streams.open(1), used);
            assertArrayEquals(clean, used, "a simulator must overwrite the buffer, which is used again and again");
        }
    }

    @Test
    void thetaIsLeftUnchanged() {
        double[] expected = theta().clone();
        for (Factor factor : sampled()) {
            double[] theta = expected.clone();
            evaluate(factor, theta, 1);
            assertArrayEquals(expected, theta, factor.label() + ": theta is read-only");
        }
    }

    @Test
    void equalSimulatorsDrawTheSameChunks() {
        Map<Simulator, double[]> shared = new HashMap<>();
        for (Simulator simulator : simulators()) {
            double[] chunks = draw(simulator, Streams.open(1));
            assertArrayEquals(
                    shared.computeIfAbsent(simulator, key -> chunks),
                    chunks,
                    "simulators that are equal share their simulations, so they must have the same law");
        }
    }

    @Test
    void densitiesAreNumbers() {
        for (Factor factor : factors()) {
            if (factor instanceof Factor.Density density) {
                assertTrue(
                        density.logDensity(theta()) < Double.POSITIVE_INFINITY,
                        factor.label() + ": a log density must be finite or minus infinity");
            }
        }
    }

    @Test
    void manyThreadsGetTheSameBits() {
        List<Factor> factors = sampled();
        double[] theta = theta();
        Threads.assertSameBits("a factor", seed -> evaluate(factors.get(seed % factors.size()), theta.clone(), seed));
    }

    /** A factor's simulated chunks, or its log density. */
    static double[] evaluate(Factor factor, double[] theta, long seed) {
        if (factor instanceof Factor.Simulated simulated) {
            return draw(simulated.simulator(), theta, Streams.open(seed));
        }
        return new double[] {((Factor.Density) factor).logDensity(theta)};
    }

    final List<Factor> sampled() {
        List<Factor> factors = factors();
        int count = Math.min(SAMPLED, factors.size());
        return IntStream.range(0, count)
                .mapToObj(k -> factors.get(k * (factors.size() - 1) / Math.max(1, count - 1)))
                .toList();
    }

    private List<Simulator> simulators() {
        return sampled().stream()
                .filter(Factor.Simulated.class::isInstance)
                .map(factor -> ((Factor.Simulated) factor).simulator())
                .toList();
    }

    private double[] draw(Simulator simulator, RandomGenerator random) {
        return draw(simulator, theta(), random);
    }

    private static double[] draw(Simulator simulator, double[] theta, RandomGenerator random) {
        double[] chunks = new double[2 * DRAWS * simulator.length()];
        simulator.simulate(new double[][] {theta, theta}, DRAWS, random, chunks);
        return chunks;
    }
}
