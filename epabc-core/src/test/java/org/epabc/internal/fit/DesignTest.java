package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epabc.internal.mixture.Mixture;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.run.Components;
import org.epabc.internal.structure.ParameterMap;
import org.epabc.internal.structure.Structure;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DesignTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 8, 16})
    void coversAPosteriorNearItsCentreAndNoneFarOutInAnyDimension(int dimension) {
        Toy toy = new Toy(new double[] {0}, f -> List.of());
        IntStream.range(0, dimension).forEach(j -> toy.prior("x" + j, "normal(0, 1)"));
        try (Components components = toy.components()) {
            ParameterMap map = Structure.of(components.prior(), toy.data()).map();
            Design design = new Design(around(map, 0, 1));

            assertThat(design.covers(around(map, 0, 1))).isTrue();
            assertThat(design.covers(around(map, 1.5, 0.2))).isTrue();
            assertThat(design.covers(around(map, 3.2, 0.2))).isFalse();
        }
    }

    /** The centre is on the diagonal, so that no one coordinate shows the distance. */
    private static ParameterLaw around(ParameterMap map, double distance, double sd) {
        double[] mean = new double[map.unknowns().size()];
        double[] sds = new double[mean.length];
        Arrays.fill(mean, distance / Math.sqrt(mean.length));
        Arrays.fill(sds, sd);
        return ParameterLaw.joint(map, Mixture.of(MultiNormal.independent(mean, sds)));
    }
}
