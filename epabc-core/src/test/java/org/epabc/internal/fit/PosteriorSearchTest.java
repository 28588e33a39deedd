package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import org.epabc.api.Range;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.tasks.Budget;
import org.junit.jupiter.api.Test;

class PosteriorSearchTest {
    /**
     * Each group's two rows put its mean at 4, which is 40 sds from the design. The way there is short beside the sds of the
     * population's mean and of the effects, so those cannot tell that EP has arrived.
     */
    @Test
    void withGroupsEpStaysInTheDesignAndGoesAllTheWayWithoutOne() {
        Study study = new Study(
                        new double[][] {{3, 5}, {3, 5}, {3, 5}},
                        f -> f.density((theta, y) -> Grid.logNormal(y[0], theta[0], 1)))
                .prior("mean", Range.REAL, Map.of("mean", "normal(0, 30)", "sd", "fixed(5)"))
                .grouped();
        Settings settings = Settings.builder().build();
        try (Components components = study.components()) {
            SummarySampler sampler = SummarySampler.of(
                    Jobs.worker(components, study.data(), settings), new Budget(settings, Monitor.NONE));
            Observations data = Observations.of(sampler.runner(), settings, false);
            PosteriorSearch search = new PosteriorSearch(data, 1);
            Design design = new Design(ParameterLaw.byCell(
                    data.map(), Collections.nCopies(3, MultiNormal.independent(new double[] {0}, new double[] {0.1}))));

            ParameterLaw fenced = search.near(Optional.empty(), 1, design, 1);
            ParameterLaw free = search.near(Optional.empty(), 1, Window.EVERYWHERE, 1);

            assertThat(fenced.centres())
                    .allSatisfy(theta -> assertThat(theta[0]).isBetween(0.4, 1.0));
            assertThat(design.covers(fenced)).isFalse();
            assertThat(free.centres()).allSatisfy(theta -> assertThat(theta[0]).isCloseTo(4, within(0.2)));
        }
    }
}
