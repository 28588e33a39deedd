package org.epabc.internal.ep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.internal.epsilon.EpsilonSearch;
import org.epabc.internal.family.Gaussian;
import org.epabc.internal.family.IndependentGammas;
import org.epabc.internal.fit.Jobs;
import org.epabc.internal.fit.Toy;
import org.epabc.internal.likelihood.Target;
import org.epabc.internal.likelihood.known.KnownFactors;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Epsilon;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.solver.History;
import org.epabc.internal.solver.Solver;
import org.epabc.internal.tasks.Budget;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ApproximationTest {
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theGlobalApproximationIsTheSumOfItsSites(boolean gaussian) {
        for (int seed = 0; seed < 6; seed++) {
            RandomGenerator random = Streams.open(seed);
            double[] y = Toy.sample(5 + random.nextInt(20), 3 + 200 * (seed % 2), 1);
            Toy toy = Toy.normal(y, seed % 2 == 0 ? "gamma(2, 0.5)" : "lognormal(5, 0.3)", "gamma(3, 3)")
                    .family(gaussian ? Gaussian::new : IndependentGammas::new)
                    .scheduledBy(Toy.scheduler("block-parallel", 1 + random.nextInt(12)));
            Settings settings = Settings.builder()
                    .seed(seed)
                    .epsilon(new Epsilon.Fixed(0.5))
                    .accuracy(0.3)
                    .maxPasses(2 + random.nextInt(6))
                    .build();
            try (Components components = toy.components()) {
                SummarySampler sampler = SummarySampler.of(
                        Jobs.worker(components, toy.data(), seed, false), new Budget(settings, Monitor.NONE));
                Approximation prior = Approximation.ofPrior(components.family(), components.prior(), y.length);
                Solver solver = new Solver(new Schedule(components.scheduler(), seed), sampler.budget(), new History());
                Approximation q = new EpsilonSearch(
                                sampler,
                                settings,
                                solver,
                                counted -> new Target(counted, new KnownFactors(sampler, counted)))
                        .solve(prior)
                        .outcome()
                        .q();

                assertThat(q.shiftFrom(prior)).isGreaterThan(0.5);
                for (int j = 0; j < q.global().length; j++) {
                    int component = j;
                    double[] terms = IntStream.range(0, q.sites())
                            .mapToDouble(i -> q.site(i)[component])
                            .toArray();
                    assertThat(q.global()[j])
                            .isCloseTo(
                                    Arrays.stream(terms).sum(),
                                    within(1e-11
                                            * Arrays.stream(terms)
                                                    .map(Math::abs)
                                                    .sum()));
                }
            }
        }
    }
}
