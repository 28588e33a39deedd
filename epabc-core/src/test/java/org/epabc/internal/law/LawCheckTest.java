package org.epabc.internal.law;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.epabc.api.Factors;
import org.epabc.api.InputException;
import org.epabc.api.Simulator;
import org.epabc.api.SimulatorException;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.internal.fit.Jobs;
import org.epabc.internal.fit.Toy;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.Settings;
import org.epabc.internal.tasks.Budget;
import org.epabc.internal.tasks.TaskRunner;
import org.epabc.internal.tasks.Worker;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Simulators with one slip each, and awkward ones without any. Every law has the parameters a and b. */
class LawCheckTest {
    private static final double[] REAL = Toy.sample(20, 0, 1);
    private static final double[] BINARY = {0, 1, 1, 0, 1, 1, 1, 0};
    private static final long AMPLE = 1_000_000;

    /** One call, as a script makes it. */
    private interface Call {
        double[] draw(double a, double b, int n, RandomGenerator random);
    }

    private record Outcome(List<Warning> warnings, long simulations) {
        List<String> codes() {
            return warnings.stream().map(Warning::code).toList();
        }
    }

    static Stream<Named<Toy>> laws() {
        return Stream.of(
                Named.of("normal", toy(REAL, (a, b, n, random) -> normal(a, Math.exp(b), n, random))),
                Named.of("binary", each(BINARY, (t, random) -> coin(t[0] + t[1], random))),
                Named.of("rare events", each(BINARY, (t, random) -> coin(t[0] + t[1] - 4, random))),
                Named.of("counts, some beyond the prior", each(new double[] {0, 1, 2, 40}, (t, random) -> {
                    int count = 0;
                    while (random.nextDouble() < 0.5 * logistic(t[0] - t[1])) {
                        count++;
                    }
                    return count;
                })),
                Named.of(
                        "a mixture that takes more random numbers at times",
                        each(REAL, (t, random) -> coin(t[1], random) == 1 ? 0 : t[0] + random.nextGaussian())),
                Named.of(
                        "failing draws",
                        each(REAL, (t, random) -> coin(t[1], random) == 1 ? Double.NaN : t[0] + random.nextGaussian())),
                Named.of(
                        "a parameter that one row of 300 uses",
                        priors(new Toy(
                                Toy.sample(300, 0, 1),
                                f -> f.conditional(
                                        row -> new double[] {row},
                                        (t, given, random) ->
                                                t[0] + (given[0] == 7 ? t[1] : 0) + random.nextGaussian())))));
    }

    @ParameterizedTest
    @MethodSource("laws")
    @Tag("sweep")
    void aLawPassesUnderEachOfAHundredSeeds(Toy toy) {
        List<Outcome> outcomes = LongStream.range(0, 100)
                .mapToObj(seed -> check(toy, seed, AMPLE))
                .toList();
        assertThat(outcomes).flatExtracting(Outcome::warnings).isEmpty();
    }

    @Test
    void everyDrawIsCountedAndASmallBudgetGetsFewer() {
        AtomicLong drawn = new AtomicLong();
        Toy toy = toy(REAL, (a, b, n, random) -> {
            drawn.addAndGet(n);
            return normal(a, Math.exp(b), n, random);
        });
        assertThat(check(toy, 1, AMPLE).simulations()).isEqualTo(drawn.get()).isBetween(300L, 800L);
        assertThat(check(toy, 1, 10_000).simulations()).isBetween(200L, 400L);
        assertThat(check(toy, 1, 100).simulations()).isLessThanOrEqualTo(25);
    }

    static Stream<Named<Call>> dependentDraws() {
        return Stream.of(
                Named.of("one coin", (a, b, n, random) -> normal(a, coin(b, random) == 1 ? 3 : 0.5, n, random)),
                Named.of(
                        "one random effect",
                        (a, b, n, random) -> normal(a + 0.5 * Math.exp(b) * random.nextGaussian(), 1, n, random)),
                Named.of("one number for some of the draws", (a, b, n, random) -> {
                    double[] draws = normal(a, Math.exp(b), n + 1, random);
                    return IntStream.range(0, n)
                            .mapToDouble(k -> draws[random.nextDouble() < 0.3 ? n : k])
                            .toArray();
                }),
                Named.of("sorted", (a, b, n, random) -> {
                    double[] draws = normal(a, Math.exp(b), n, random);
                    // How many random numbers a call takes depends on its parameters.
                    normal(0, 1, a > 0 ? 1 : 2, random);
                    Arrays.sort(draws);
                    return draws;
                }),
                Named.of("a chain that starts from its own law", (a, b, n, random) -> {
                    double[] draws = normal(0, Math.exp(b), n, random);
                    Arrays.setAll(draws, k -> k == 0 ? draws[0] : 0.8 * draws[k - 1] + 0.6 * draws[k]);
                    return Arrays.stream(draws).map(x -> a + x).toArray();
                }));
    }

    /** Each draw has the right law, so counting would be right. */
    @ParameterizedTest
    @MethodSource("dependentDraws")
    void dependentDrawsGetAWarning(Call call) {
        for (long seed = 0; seed < 10; seed++) {
            assertThat(check(toy(REAL, call), seed, AMPLE).codes()).containsExactly("simulator-dependent");
        }
    }

    @Test
    void aLawThatDependsOnTheNumberOfDrawsIsRefused() {
        Toy toy = toy(REAL, (a, b, n, random) -> normal(a + Math.log(n), Math.exp(b), n, random));
        assertThatThrownBy(() -> check(toy, 1, 10_000))
                .isInstanceOf(SimulatorException.class)
                .hasMessageContaining("depends on n");
        assertThat(check(toy, 1, 10_000, false).codes()).containsExactly("simulator-size");
    }

    @Test
    void stateThatChangesTheLawIsRefusedAndAnUnseededGeneratorIsNot() {
        double[] level = {0};
        Toy carried = toy(REAL, (a, b, n, random) -> {
            level[0] = 0.1 * level[0] + a;
            return normal(level[0], Math.exp(b), n, random);
        });
        assertThatThrownBy(() -> check(carried, 1, AMPLE))
                .isInstanceOf(SimulatorException.class)
                .hasMessageContaining("carries state");

        RandomGenerator own = new SplittableRandom(1);
        Toy unseeded = toy(REAL, (a, b, n, random) -> normal(a, Math.exp(b), n, own));
        assertThat(check(unseeded, 1, AMPLE).codes()).containsExactly("simulator-unrepeatable");
    }

    @Test
    void aSeedFromAClockThatTicksAfterSomeCallsIsRefused() {
        AtomicLong calls = new AtomicLong();
        Toy toy = toy(
                REAL,
                (a, b, n, random) -> normal(a, Math.exp(b), n, new SplittableRandom(calls.incrementAndGet() / 3)));
        assertThatThrownBy(() -> check(toy, 1, AMPLE))
                .isInstanceOf(SimulatorException.class)
                .hasMessageContainingAll("own seed", "clock");
    }

    @Test
    void anOwnSeedIsFoundWhereEventsAreRare() {
        Toy toy = toy(BINARY, (a, b, n, random) -> {
            RandomGenerator own = new SplittableRandom(2);
            return IntStream.range(0, n)
                    .mapToDouble(k -> coin(0.2 * (a + b) - 4, own))
                    .toArray();
        });
        assertThatThrownBy(() -> check(toy, 1, AMPLE)).hasMessageContaining("same draws for different seeds");
    }

    @Test
    void aSimulatorThatBreaksOnOneDrawIsAskedOnlyOnce() {
        List<Integer> failures = new ArrayList<>();
        Toy toy = toy(REAL, (a, b, n, random) -> {
            if (n == 1) {
                failures.add(n);
                throw new IllegalStateException("a dimension was dropped");
            }
            return normal(a, Math.exp(b), n, random);
        });
        assertThat(check(toy, 1, AMPLE).warnings()).isEmpty();
        assertThat(failures).hasSize(1);
    }

    @Test
    void aParameterThatChangesNothingIsNamed() {
        for (long budget : new long[] {AMPLE, 10_000}) {
            assertThat(check(each(BINARY, (t, random) -> coin(t[0], random)), 1, budget)
                            .warnings())
                    .singleElement()
                    .returns("parameter-unused", Warning::code)
                    .asString()
                    .startsWith("Changing b within");
        }
    }

    @Test
    void anotherCodingIsRefusedAndAStrayValueIsNamed() {
        Factors.Draw signs = (t, random) -> 2 * coin(t[0] + t[1], random) - 1;
        assertThatThrownBy(() -> check(each(BINARY, signs), 1, 10_000))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("never gives 0", "row 1", "only -1 or 1");
        assertThat(check(each(new double[] {-1, 1, 9, 1}, signs), 1, AMPLE).warnings())
                .singleElement()
                .returns("simulator-coding", Warning::code)
                .asString()
                .contains("never gives 9", "row 3");
    }

    @Test
    void sharesBesideCountsAndPercentagesBesideSharesAreNamed() {
        Toy counts = each(
                new double[] {0.25, 0.5}, (t, random) -> Math.floor(Math.exp(t[0] + t[1]) * random.nextExponential()));
        assertThat(check(counts, 1, AMPLE).warnings())
                .singleElement()
                .asString()
                .contains("whole numbers");
        Toy shares = each(new double[] {25, 50}, (t, random) -> logistic(t[0] + t[1] + 2 * random.nextGaussian()));
        assertThat(check(shares, 1, AMPLE).warnings())
                .singleElement()
                .asString()
                .contains("from 0 to 1");
    }

    @Test
    void reshapedColumnsAreNamed() {
        Simulator reshaped = Factors.ofLength(2, theta -> (random, n, chunks, offset) -> {
            System.arraycopy(normal(3 * theta[0], 1, n, random), 0, chunks, offset, n);
            System.arraycopy(normal(3 * theta[1], 1, n, random), 0, chunks, offset + n, n);
        });
        Toy toy = priors(new Toy(Table.ofRows(List.of("u", "v"), new double[][] {{1, 2}}), f -> f.iid(reshaped)));
        assertThatThrownBy(() -> check(toy, 1, AMPLE)).hasMessageContainingAll("depends on n", "reshaped");
    }

    private static Outcome check(Toy toy, long seed, long simulations) {
        return check(toy, seed, simulations, true);
    }

    private static Outcome check(Toy toy, long seed, long simulations, boolean trueLikelihood) {
        try (Components components = toy.threads(1).components()) {
            Worker worker = Jobs.worker(components, toy.data(), seed, false);
            Budget budget =
                    new Budget(Settings.builder().maxSimulations(simulations).build(), Monitor.NONE);

            return new Outcome(LawCheck.run(new TaskRunner(worker, budget), trueLikelihood), budget.used());
        }
    }

    private static Toy toy(double[] y, Call call) {
        Simulator simulator = theta -> (random, n, chunks, offset) ->
                System.arraycopy(call.draw(theta[0], theta[1], n, random), 0, chunks, offset, n);
        return priors(new Toy(y, f -> f.iid(simulator)));
    }

    private static Toy each(double[] y, Factors.Draw draw) {
        return priors(new Toy(y, f -> f.iid(draw)));
    }

    private static Toy priors(Toy toy) {
        return toy.prior("a", "normal(0, 1)").prior("b", "normal(0, 1)");
    }

    private static double[] normal(double mean, double sd, int n, RandomGenerator random) {
        return IntStream.range(0, n)
                .mapToDouble(k -> mean + sd * random.nextGaussian())
                .toArray();
    }

    private static double coin(double logOdds, RandomGenerator random) {
        return random.nextDouble() < logistic(logOdds) ? 1 : 0;
    }

    private static double logistic(double x) {
        return 1 / (1 + Math.exp(-x));
    }
}
