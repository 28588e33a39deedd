package org.epabc.extremes.internal.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.epabc.extremes.Fixtures;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.kernel.KernelChoice;
import org.epabc.extremes.internal.margins.Gev;
import org.epabc.extremes.internal.margins.MarginPosterior;
import org.epabc.extremes.internal.network.CorrelationFamily;
import org.epabc.extremes.internal.network.Network;
import org.epabc.extremes.internal.process.BrownResnick;
import org.epabc.extremes.internal.process.ExtremalT;
import org.epabc.extremes.internal.process.MaxStableProcess;
import org.epabc.extremes.internal.process.Schlather;
import org.epabc.extremes.internal.sampler.ExtremalFunctionSampler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RiskTest {
    private static final Kernel KERNEL = KernelChoice.current().kernel();

    static Stream<MaxStableProcess> processes() {
        return Stream.of(
                new BrownResnick(),
                new ExtremalT(CorrelationFamily.MATERN),
                new Schlather(CorrelationFamily.CAUCHY, false));
    }

    /** The tolerance is 4.5 standard errors of the count, and a third more for the storms' own error. */
    @ParameterizedTest
    @MethodSource("processes")
    void jointChancesAgreeWithCountsInWholeFields(MaxStableProcess process) {
        int size = 12;
        int years = 100_000;
        double[] theta = {1, 25, 3};
        Network network = Fixtures.network(size);
        double[] fields = Fixtures.fields(process.simulator(network, KERNEL), theta, years, 1);
        ExtremalFunctionSampler sampler = process.samplers(network, KERNEL).get();
        sampler.set(theta);
        RandomGenerator random = Fixtures.random(2);
        for (double period : new double[] {2, 20}) {
            double level = -1 / Math.log(1 - 1 / period);
            long[] passing = IntStream.range(0, years)
                    .mapToLong(year -> Arrays.stream(fields, year * size, (year + 1) * size)
                            .filter(y -> y > level)
                            .count())
                    .toArray();
            List<double[]> estimates = Stream.generate(
                            () -> new JointExceedance(sampler, size, random).atLeast(period, random))
                    .limit(300)
                    .toList();
            for (int k : new int[] {1, 2, 6, 12}) {
                double share = (double) Arrays.stream(passing)
                                .filter(count -> count >= k)
                                .count()
                        / years;
                assertThat(estimates.stream()
                                .mapToDouble(all -> all[k - 1])
                                .average()
                                .orElseThrow())
                        .as("%d stations in %s years", k, period)
                        .isCloseTo(share, within(6 * Math.sqrt(share * (1 - share) / years)));
            }
        }
    }

    /** A long random walk has 2,000 effective draws, as the grid has, so the tolerance is 4.5 errors of their gap. */
    @ParameterizedTest
    @CsvSource({"0.15, 47, true", "-0.3, 100, true", "0.1, 20, true", "0, 10, false"})
    void aMarginsPosteriorAgreesWithMetropolis(double shape, int size, boolean freeShape) {
        RandomGenerator random = Fixtures.random(size);
        double[] values = DoubleStream.generate(() -> new Gev(30, 8, shape).fromFrechet(1 / random.nextExponential()))
                .limit(size)
                .toArray();
        Gev law = freeShape ? Gev.fit(values).orElseThrow() : Gev.fitGumbel(values);
        double[] levels = Arrays.stream(new MarginPosterior(values, law, freeShape).draws(2000, random))
                .mapToDouble(draw -> draw.fromFrechet(100))
                .toArray();
        double[] walk = new double[80_000];
        double step = 1 / Math.sqrt(size);
        for (int i = 0; i < walk.length; i++) {
            Gev next = new Gev(
                    law.location() + 8 * step * random.nextGaussian(),
                    law.scale() * Math.exp(step * random.nextGaussian()),
                    freeShape ? law.shape() + step * random.nextGaussian() : 0);
            if (Gev.allowsShape(next.shape())
                    && random.nextExponential() > law.logLikelihood(values) - next.logLikelihood(values)) {
                law = next;
            }
            walk[i] = law.fromFrechet(100);
        }
        for (double p : new double[] {0.025, 0.5, 0.975}) {
            double quantile = StatUtils.percentile(levels, 100 * p);
            assertThat((double) Arrays.stream(walk)
                                    .filter(level -> level < quantile)
                                    .count()
                            / walk.length)
                    .isCloseTo(p, within(4.5 * Math.sqrt(p * (1 - p) / 1000)));
        }
    }

    /** Stations so far apart are independent, so the counts are binomial. */
    @ParameterizedTest
    @CsvSource({"brown-resnick, gumbel, 4", "brown-resnick-pairwise, ranks, 2"})
    void theNoteHasLevelsOnlyWhereTheyMeanSomething(String name, String margins, int parts) {
        Model model = Fixtures.model(name, Fixtures.stations(4), margins);
        double[] theta = {1, 1e-3};
        Table data = model.simulate(theta, 30, null, Fixtures.random(1)).orElseThrow();
        assertThat(model.derivedQuantities(data, new double[][] {theta}, Fixtures.random(2)))
                .extractingByKey("risk", InstanceOfAssertFactories.MAP)
                .hasSize(parts)
                .extractingByKey("joint", InstanceOfAssertFactories.list(Map.class))
                .hasSize(4)
                .first(InstanceOfAssertFactories.MAP)
                .containsKeys("lower", "upper")
                .containsEntry("stations", 1)
                .extractingByKey("median", InstanceOfAssertFactories.DOUBLE)
                .isCloseTo(1 - Math.pow(0.9, 4), within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "0.01", "-5", "ten", "100y", "1e9", ""})
    void aBadReturnPeriodIsRefusedByName(String period) {
        assertThatThrownBy(() -> Risk.of(List.of("10", period)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("'return-periods' has '" + period + "'");
    }

    @Test
    void returnPeriodsAreSortedAndCountOnce() {
        assertThat(Risk.of(List.of("1e2", "2.33", "100")).periods()).containsExactly(2.33, 100.0);
    }
}
