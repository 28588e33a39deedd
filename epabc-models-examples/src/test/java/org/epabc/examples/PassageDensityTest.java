package org.epabc.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epabc.examples.Examples.assertFits;
import static org.epabc.examples.Examples.factors;
import static org.epabc.examples.Examples.model;
import static org.epabc.examples.Examples.simulate;
import static org.epabc.examples.Examples.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.Table;
import org.epabc.library.EpAbc;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The diffusion's density against its simulator, with lapses and a deadline. */
class PassageDensityTest {
    private static final int DRAWS = 200_000;
    private static final int CELLS = 60;
    private static final double NONDECISION = 0.3;
    private static final double LONGEST = 5;

    /** The cells reach across both series of the density. The last holds the late trials, whose chance is a density too. */
    @ParameterizedTest
    @CsvSource({
        "0, 1, 0.5, 0, 0.9",
        "1, 1.5, 0.5, 0, 5",
        "-0.7, 2.2, 0.8, 0, 1.2",
        "2, 1, 0.1, 0, 0.6",
        "-6, 2, 0.6, 0, 0.55",
        "0.5, 2, 0.4, 0.1, 2"
    })
    void theDensityIsThatOfTheDraws(double drift, double boundary, double start, double lapse, double deadline) {
        double[] theta = {drift, boundary, start, NONDECISION};
        Trials law = new Trials(lapse, lapse > 0 ? LONGEST : 0, deadline);
        double[] edges = IntStream.rangeClosed(0, CELLS)
                .mapToDouble(k ->
                        k == 0 ? 0 : NONDECISION + (deadline - NONDECISION) * Math.pow((k - 1.0) / (CELLS - 1), 3))
                .toArray();
        double[] trials = new double[2 * DRAWS];
        law.at(theta).draw(new SplittableRandom(1), DRAWS, trials, 0);

        long[] counts = new long[2 * CELLS + 1];
        for (int k = 0; k < DRAWS; k++) {
            double rt = trials[2 * k + 1];
            counts[rt == deadline ? 2 * CELLS : CELLS * (int) trials[2 * k] - Arrays.binarySearch(edges, rt) - 2]++;
        }
        double[] chances = new double[counts.length];
        Arrays.setAll(
                chances,
                cell -> cell == 2 * CELLS
                        ? Math.exp(law.logDensity(theta, new double[] {0, deadline}))
                        : integral(
                                rt -> law.logDensity(theta, new double[] {cell < CELLS ? 0 : 1, rt}),
                                edges[cell % CELLS],
                                edges[cell % CELLS + 1]));

        assertFits(counts, chances);
    }

    @Test
    void aMissingChoiceOrTimeIsSummedOver() {
        double[] theta = {0.7, 1.5, 0.4, NONDECISION};
        Trials law = new Trials(0.1, LONGEST, Double.POSITIVE_INFINITY);
        double upper = Math.expm1(-2 * 0.7 * 1.5 * 0.4) / Math.expm1(-2 * 0.7 * 1.5);
        double both = Math.exp(law.logDensity(theta, new double[] {0, 0.8}))
                + Math.exp(law.logDensity(theta, new double[] {1, 0.8}));

        assertThat(Math.exp(law.logDensity(theta, new double[] {1, Double.NaN})))
                .isCloseTo(0.9 * upper + 0.05, within(1e-12));
        assertThat(Math.exp(law.logDensity(theta, new double[] {Double.NaN, 0.8})))
                .isCloseTo(both, within(1e-12));
    }

    /** Far in the tail only the first sine is left, and just after the start only the nearest image. */
    @Test
    void bothTailsKeepTheirDigitsAndNothingComesBeforeTheStart() {
        double[] theta = {0, 1, 0.5, 0};

        assertThat(PassageDensity.logDensity(theta, 0, 1000))
                .isCloseTo(Math.log(Math.PI) - Math.PI * Math.PI * 500, within(1e-9));
        assertThat(PassageDensity.logDensity(theta, 1, 1e-5))
                .isCloseTo(Math.log(0.5 / Math.sqrt(2 * Math.PI * 1e-15)) - 0.125 / 1e-5, within(1e-6));
        assertThat(DoubleStream.of(0.2, NONDECISION)
                        .map(rt -> PassageDensity.logDensity(new double[] {1, 1, 0.5, NONDECISION}, 1, rt))
                        .toArray())
                .containsOnly(Double.NEGATIVE_INFINITY);
    }

    @Test
    void everyWayToWriteALateTrialIsTheSameObservation() {
        List<Factor.Simulated> trials =
                factors(model("diffusion", Map.of("deadline", 1.5)), table("choice,rt;1,0.7;1,NA;NA,NA;1,1.5;0,2.4"));

        assertThat(trials)
                .extracting(Factor.Simulated::observed)
                .containsExactly(
                        new double[] {1, 0.7},
                        new double[] {0, 1.5},
                        new double[] {0, 1.5},
                        new double[] {0, 1.5},
                        new double[] {0, 1.5});
    }

    /** A third of the trials are late. The tolerance is four posterior sds. */
    @Test
    void aFitWithTheDeadlineFindsTheBoundary() {
        Table data = simulate(model("diffusion", Map.of("deadline", 1.3)), 300, 1, 0.3, 2, 0.5, NONDECISION);
        EpAbc fit = EpAbc.model("diffusion")
                .prior("drift", "normal(0, 2)")
                .prior("boundary", "lognormal(0.5, 0.5)")
                .prior("start", "fixed(0.5)")
                .prior("nondecision", "fixed(0.3)")
                .likelihood("known")
                .accuracy(0.2);

        Result unaware = fit.fit(data);
        Result aware = fit.option("model.deadline", 1.3).fit(data);

        assertThat(aware.status()).as("%s", aware.warnings()).isEqualTo(Status.CONVERGED);
        assertThat(aware.parameter("boundary").mean())
                .isCloseTo(2, within(4 * aware.parameter("boundary").sd()));
        assertThat(aware.parameter("drift").mean())
                .isCloseTo(0.3, within(4 * aware.parameter("drift").sd()));
        assertThat(unaware.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(unaware.warnings())
                .filteredOn(warning -> warning.code().equals("censoring"))
                .singleElement()
                .asString()
                .contains("'deadline'");
    }

    @Test
    void timesOfAClockOrInMillisecondsAreNamedAndOrdinaryOnesAreNot() {
        double[] times =
                simulate(model("diffusion"), 40, 1, 1, 1.5, 0.5, NONDECISION).numbers(1);
        double[] clock = times.clone();
        Arrays.parallelPrefix(clock, Double::sum);

        assertThat(codes(times)).isEmpty();
        assertThat(codes(clock)).containsExactly("trend");
        assertThat(codes(Arrays.stream(times).map(rt -> 1000 * rt).toArray())).containsExactly("time-unit");
    }

    private static List<String> codes(double[] times) {
        List<String> codes = new ArrayList<>();
        factors(
                model("diffusion"),
                Table.ofRows(
                        List.of("choice", "rt"),
                        Arrays.stream(times)
                                .mapToObj(rt -> new double[] {rt > times[0] ? 1 : 0, rt})
                                .toArray(double[][]::new)),
                warning -> codes.add(warning.code()));
        return codes;
    }

    /** The midpoint rule, of the exponential. */
    private static double integral(DoubleUnaryOperator log, double from, double to) {
        double step = (to - from) / 200;
        return step
                * IntStream.range(0, 200)
                        .mapToDouble(k -> Math.exp(log.applyAsDouble(from + (k + 0.5) * step)))
                        .sum();
    }

    @Test
    void theDensityVanishesAtABoundaryThatNoTrialCouldReach() {
        assertThat(PassageDensity.logDensity(new double[] {-2e4, 1e74, 0.5, 0.2}, 0, 1))
                .isEqualTo(Double.NEGATIVE_INFINITY);
    }
}
