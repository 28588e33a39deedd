package org.epabc.internal.likelihood.learned;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.epabc.internal.random.Sobol;
import org.epabc.internal.refine.Mixture;
import org.epabc.internal.refine.WeightedSample;
import org.epabc.internal.tasks.Keys;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DesignTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 8, 16})
    void coversAPosteriorNearItsCentreAndNoneFarOutInAnyDimension(int dimension) {
        Keys keys = new Keys(1, new Sobol(dimension));
        Design design = new Design(around(dimension, 0, 1), keys);

        assertThat(design.covers(sample(around(dimension, 0, 1), keys))).isTrue();
        assertThat(design.covers(sample(around(dimension, 1.5, 0.2), keys))).isTrue();
        assertThat(design.covers(sample(around(dimension, 3.2, 0.2), keys))).isFalse();
    }

    /** The centre is on the diagonal, so that no one coordinate shows the distance. */
    private static Mixture around(int dimension, double distance, double sd) {
        double[] mean = new double[dimension];
        double[] variances = new double[dimension];
        Arrays.fill(mean, distance / Math.sqrt(dimension));
        Arrays.fill(variances, sd * sd);
        return Mixture.independent(mean, variances);
    }

    private static WeightedSample sample(Mixture law, Keys keys) {
        return WeightedSample.of(law.draw(keys.unitPoints(1024), 0.5));
    }
}
