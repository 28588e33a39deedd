package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.internal.learning.Policy;
import org.epabc.internal.mixture.WeightedSample;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.tasks.Budget;
import org.junit.jupiter.api.Test;

class LearnerTest {
    @Test
    void aCorrectionThatFindsMassWhereNothingWasLearnedSendsTheLearnerBack() {
        Toy toy = new Toy(
                        Toy.sample(40, 2, 1.4),
                        f -> f.iid((theta, random) -> theta[0] + random.nextGaussian() + random.nextExponential()))
                .prior("mean", "normal(0, 3)")
                .learned();
        Settings settings = Settings.builder().accuracy(0.2).build();
        try (Components components = toy.components()) {
            Budget budget = new Budget(settings, Monitor.NONE);
            SummarySampler sampler = SummarySampler.of(Jobs.worker(components, toy.data(), settings), budget);
            Observations data = Observations.of(sampler.runner(), settings, true);
            PosteriorSearch search = new PosteriorSearch(data, 1);
            Assessment assessment = new Assessment(data, search, settings.accuracy());
            Learner learner = new Learner(sampler, settings, data, search);
            Attempt attempt = learner.learn(Optional.empty()).attempt().orElseThrow();
            MultiNormal posterior = attempt.posterior().law().mixtures().get(0).moments();
            double[][] draws = IntStream.range(0, 1000)
                    .mapToObj(m -> posterior.draw(Streams.open(m)))
                    .toArray(double[][]::new);
            assertThat(assessment.upset(attempt, WeightedSample.of(draws))).isEmpty();

            Arrays.stream(draws, 0, 50)
                    .forEach(draw -> draw[0] -= 30 * posterior.root()[0][0]);
            Attempt upset = assessment.upset(attempt, WeightedSample.of(draws)).orElseThrow();
            long before = budget.used();
            Learner.Outcome after = learner.goOn(upset);

            assertThat(upset.uncovered()).isPresent();
            assertThat(budget.used()).isGreaterThan(before);
            assertThat(after.ending()).isEqualTo(Policy.Stage.ENOUGH);
        }
    }
}
