package org.epabc.extremes.internal.surface;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.epabc.extremes.Region;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SurfaceLevelsTest {
    private static final int GAUGES = 20;
    private static final int NETWORKS = 50;

    /**
     * With scatter, a place's own departure from the surfaces is most of the error of a frequent level. The bounds are 2.5
     * binomial standard errors.
     */
    @ParameterizedTest
    @CsvSource({"0, 100", "0.15, 2"})
    void intervalsOfFourFifthsCoverAPlaceWithNoGauge(double scatter, double period) {
        double frechet = -1 / Math.log1p(-1 / period);
        long covered = IntStream.rangeClosed(1, NETWORKS)
                .filter(seed -> {
                    Region region = Region.of(GAUGES, 40, scatter, seed);
                    double[] band = region.levels(new double[] {Region.SMOOTHNESS, Region.RANGE}, 0.8, seed)
                            .at(GAUGES, frechet);
                    double truth = region.ungauged().fromFrechet(frechet);
                    return band[0] < truth && truth < band[2];
                })
                .count();

        assertThat(covered).isBetween(33L, 47L);
    }
}
