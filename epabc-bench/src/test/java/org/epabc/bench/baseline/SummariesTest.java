package org.epabc.bench.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SummariesTest {
    private static final int STATIONS = 6;
    private static final int YEARS = 20_000;

    /** The max-linear field {@code max(a Z, (1 - a) Z_j)} has the triplet coefficient {@code a + 3 (1 - a)}. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.4, 1})
    void tripletCoefficientsMatchTheirClosedForm(double shared) {
        RandomGenerator random = new SplittableRandom(1);
        double[] fields = new double[YEARS * STATIONS];
        for (int year = 0; year < YEARS; year++) {
            double common = shared / random.nextExponential();
            for (int j = 0; j < STATIONS; j++) {
                fields[year * STATIONS + j] = Math.max(common, (1 - shared) / random.nextExponential());
            }
        }
        double exact = shared + 3 * (1 - shared);

        double[] summary = new TripletCoefficients(line(0, 1, 3, 7, 12, 20), YEARS, 4).of(fields);

        assertThat(summary).hasSize(4);
        for (double coefficient : summary) {
            assertThat(coefficient).isCloseTo(exact, within(4 * exact / Math.sqrt(YEARS)));
        }
    }

    @Test
    void tripletsAreAveragedWithinClustersOfLikeTriangles() {
        // In one year a coefficient is the triplet's maximum. Only the first three stations form a small triangle.
        double[] summary = new TripletCoefficients(line(0, 1, 2, 100), 1, 2).of(new double[] {4, 1, 2, 3});

        Arrays.sort(summary);
        assertThat(summary).containsExactly(new double[] {(4 + 4 + 3) / 3.0, 4}, within(1e-5));
    }

    @Test
    void quantilesOfACauchyLawMatchTheirClosedForm() {
        int n = 2001;
        double[] values = new double[n];
        Arrays.setAll(values, i -> 5 + 3 * Math.tan(Math.PI * ((i * 1000 % n) / (n - 1.0) - 0.5)));

        double[] summary = new Quantiles().of(values);

        assertThat(Arrays.copyOf(summary, 6))
                .containsExactly(
                        new double[] {
                            Math.log(Math.tan(0.45 * Math.PI)), 0, Math.log(6), 5, Math.log(Math.tan(0.49 * Math.PI)), 0
                        },
                        within(1e-9));
    }

    private static double[][] line(double... places) {
        return Arrays.stream(places)
                .mapToObj(x -> Arrays.stream(places).map(y -> Math.abs(x - y)).toArray())
                .toArray(double[][]::new);
    }
}
