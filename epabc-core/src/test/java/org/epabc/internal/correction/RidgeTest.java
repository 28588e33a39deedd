package org.epabc.internal.correction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epabc.internal.fit.Grid.logNormal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epabc.internal.fit.Grid;
import org.epabc.internal.fit.Toy;
import org.epabc.internal.run.Likelihood;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;

/** A scale times standard normals. With so many unknowns chains correct EP, whose Gaussian is far narrower than the curved ridge. */
class RidgeTest {
    private static final double[] EFFECTS = {2.2, -1.0, 2.0, -0.1, 0, -3.0, 1.1, -1.4};
    private static final double NOISE = 0.15;

    /** The normals integrate out, which leaves a posterior of the log scale. */
    private static final Grid EXACT = Grid.of(
            x -> logNormal(x[0], 0.5, 1)
                    + Arrays.stream(EFFECTS)
                            .map(y -> logNormal(y, 0, Math.hypot(Math.exp(x[0]), NOISE)))
                            .sum(),
            -1,
            3);

    @Test
    void hamiltonianMovesReachItsEnds() {
        Result result = ridge().with(s -> s.likelihood(Likelihood.KNOWN)).fit();

        assertThat(result.status()).as("%s", result.warnings()).isEqualTo(Status.CONVERGED);
        EXACT.assertMatches(result.refined(), 0.045);
        assertThat(result.evidence().log())
                .isCloseTo(EXACT.logEvidence(), within(4 * result.evidence().error()));
    }

    @Test
    void theBitsDoNotDependOnTheThreads() {
        Toy toy = ridge().with(s -> s.likelihood(Likelihood.KNOWN).accuracy(0.3));

        Toy.assertSameBits(toy.threads(1).fit(), toy.threads(3).fit());
    }

    private static Toy ridge() {
        Toy toy = new Toy(
                        EFFECTS,
                        f -> f.withDensity(row -> (theta, y) -> logNormal(y[0], theta[0] * theta[1 + row], NOISE))
                                .conditional(
                                        row -> new double[] {row},
                                        (theta, row, random) ->
                                                theta[0] * theta[1 + (int) row[0]] + NOISE * random.nextGaussian()))
                .prior("scale", "lognormal(0.5, 1)");
        IntStream.range(0, EFFECTS.length).forEach(k -> toy.prior("z" + k, "normal(0, 1)"));
        return toy;
    }
}
