package org.epabc.extremes.internal.margins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.extremes.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GevTest {
    /** The references are from fgev in the R package evd, with reltol = 1e-14, on the same values. */
    @ParameterizedTest
    @CsvSource({
        "-0.3, 30.09346, 7.82196, -0.35271, -137.43778, 28.67886, 7.48787, -141.07103",
        "0, 30.06759, 7.74662, -0.06159, -143.72328, 29.81311, 7.59960, -143.83759",
        "0.25, 30.01722, 7.67238, 0.18647, -148.93733, 30.83264, 8.39727, -150.00867",
        "1, 29.82772, 7.43209, 0.94604, -164.47986, 35.95629, 20.85514, -193.24946"
    })
    void matchesEvd(
            double trueShape,
            double location,
            double scale,
            double shape,
            double logLikelihood,
            double gumbelLocation,
            double gumbelScale,
            double gumbelLogLikelihood) {
        double[] values = sample(new Gev(30, 8, trueShape));
        Gev gev = Gev.fit(values).orElseThrow();
        assertThat(new double[] {gev.location(), gev.scale(), gev.shape()})
                .containsExactly(new double[] {location, scale, shape}, within(1e-3));
        assertThat(gev.logLikelihood(values)).isCloseTo(logLikelihood, within(1e-5));
        Gev gumbel = Gev.fitGumbel(values);
        assertThat(new double[] {gumbel.location(), gumbel.scale(), gumbel.logLikelihood(values)})
                .containsExactly(new double[] {gumbelLocation, gumbelScale, gumbelLogLikelihood}, within(1e-3));
    }

    @Test
    void theUnitOfTheDataChangesNothing() {
        double shape = Gev.fit(sample(new Gev(30, 8, 0.2))).orElseThrow().shape();
        for (Gev law : List.of(new Gev(3e-12, 8e-13, 0.2), new Gev(-1e9, 8e3, 0.2))) {
            assertThat(Gev.fit(sample(law)).orElseThrow().shape()).isCloseTo(shape, within(1e-4));
        }
    }

    @Test
    void reachesAtLeastTheLikelihoodOfTheTruth() {
        RandomGenerator random = Fixtures.random(1);
        for (int trial = 0; trial < 200; trial++) {
            Gev truth = trial % 2 == 0 ? Gev.UNIT_FRECHET : new Gev(30, 8, random.nextDouble(-0.3, 0.5));
            double[] values = DoubleStream.generate(() -> truth.fromFrechet(1 / random.nextExponential()))
                    .limit(40)
                    .toArray();
            if (trial % 20 == 0) {
                values[0] = 1e7;
            }
            assertThat(Gev.fit(values).orElseThrow().logLikelihood(values)).isGreaterThan(truth.logLikelihood(values));
        }
    }

    @Test
    void findsNothingWhereTheLikelihoodIsUnbounded() {
        assertThat(Gev.fit(new double[] {1, 5, 8, 9, 10, 10, 10, 10, 10})).isEmpty();
        assertThat(Gev.fit(new double[] {0, 0, 0, 0, 0, 0, 0, 1, 3, 9})).isEmpty();
    }

    private static double[] sample(Gev law) {
        return IntStream.rangeClosed(1, 40)
                .mapToDouble(i -> law.fromFrechet(-1 / Math.log(i * 0.6180339887498949 % 1)))
                .toArray();
    }
}
