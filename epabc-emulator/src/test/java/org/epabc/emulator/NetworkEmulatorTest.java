package org.epabc.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.api.Range;
import org.junit.jupiter.api.Test;

class NetworkEmulatorTest {
    private static final NetworkEmulator EMULATOR =
            new NetworkEmulator(OptionalInt.empty(), OptionalInt.empty(), OptionalInt.empty());
    private static final int LABELS = 40;

    @Test
    void aRegressionNeedsNoNetworkAndExtrapolates() {
        FittedLaw law = fit((x, random) -> 3 + x[0] * x[1] + Math.exp(x[0]) * random.nextGaussian());

        assertThat(law.network()).isNull();
        // 16,000 values leave an error of about 0.01 in each coefficient, which grows to 0.1 this far out.
        assertThat(logDensity(law, 4, 30, 123 + Math.exp(4)))
                .isCloseTo(-4.5 - Math.log(Math.sqrt(2 * Math.PI)), within(0.3));
    }

    @Test
    void aCaseHasTheSameDensityWhateverComesBeforeIt() {
        FittedLaw law = fit((x, random) -> x[0] * x[1] + random.nextGaussian());
        double[][] inputs = {{1, 3}, {2, 3}, {2, 7}, {-1, 7}, {1, 3}};
        double[][] values = {{3}, {5}, {15}, {-7}, {2}};

        double[][] together = law.logDensities(cases(inputs, values));

        assertThat(law.network()).isNull();
        for (int m = 0; m < inputs.length; m++) {
            assertThat(together[m]).containsExactly(logDensity(law, inputs[m][0], (int) inputs[m][1], values[m][0]));
        }
    }

    @Test
    void aBendOrASkewTakesANetwork() {
        assertThat(fit((x, random) -> 0.2 * x[0] * x[0] + random.nextGaussian()).network())
                .isNotNull();
        assertThat(fit((x, random) -> x[0] + random.nextGaussian() + 0.8 * random.nextExponential())
                        .network())
                .isNotNull();
    }

    @Test
    void aSlightBendInTheScaleIsFound() {
        // Its chi-squared is about 50, which a test of many features would take for noise.
        assertThat(fit((x, random) -> Math.exp(0.035 * x[0] * x[0]) * random.nextGaussian())
                        .network())
                .isNotNull();
    }

    @Test
    void aFewRowsThatAreWiderByHundredsOfPowersLeaveTheRestTheirScale() {
        FittedLaw law = fit((x, random) -> x[0] + random.nextGaussian() * (x[0] < -1.8 ? 1e150 : 1));

        assertThat(logDensity(law, 0.5, 20, 0.5)).isCloseTo(-Math.log(Math.sqrt(2 * Math.PI)), within(0.3));
    }

    @Test
    void aConditionThatIsOnlyANameIsLearnedByItsLabel() {
        DoubleUnaryOperator effect = label -> 3 * Math.sin(1000 * label * label);
        FittedLaw law = fit((x, random) -> x[0] + effect.applyAsDouble(x[1]) + random.nextGaussian());

        double mean = IntStream.range(0, LABELS)
                .mapToDouble(label -> logDensity(law, 0, label, effect.applyAsDouble(label)))
                .average()
                .orElseThrow();

        // Without the labels, the sd would be over 2 and this lower by 1.
        assertThat(mean).isCloseTo(-Math.log(Math.sqrt(2 * Math.PI)), within(0.1));
    }

    @Test
    void tailsAsHeavyAsCauchysAreFollowed() {
        FittedLaw law = fit((x, random) -> x[0] + Math.tan(Math.PI * random.nextDouble()));

        for (double y : new double[] {0, 3, -30}) {
            assertThat(logDensity(law, 0, 20, y))
                    .isCloseTo(-Math.log(Math.PI * (1 + y * y)), within(0.1 + 0.01 * Math.abs(y)));
        }
    }

    @Test
    void anEdgeThatMovesWithThetaStaysSteep() {
        FittedLaw law = fit((x, random) -> x[0] + random.nextExponential());

        // 800 of the values lie within 0.05 of the edge, which tells their log density to 0.035.
        for (double y : new double[] {0.05, 0.1, 0.2}) {
            assertThat(logDensity(law, 0, 20, y)).isCloseTo(-y, within(0.12));
        }
        // Symmetric parts leave about -3.7 here, where there is no mass.
        assertThat(logDensity(law, 0, 20, -0.05)).isLessThan(-5.5);
    }

    @Test
    void aProbitIsToldFromALogit() {
        assertThat(choices((x, random) -> random.nextDouble() < 1 / (1 + Math.exp(-2 * x[0])) ? 1 : 0)
                        .network())
                .isNull();
        assertThat(choices((x, random) -> random.nextGaussian() < 1.2 * x[0] ? 1 : 0)
                        .network())
                .isNotNull();
    }

    @Test
    void aNetworkGoesOnWithMoreCasesUnlessTheRoomAsksForALargerOne() {
        ToDoubleBiFunction<double[], RandomGenerator> law = (x, random) -> x[0] + random.nextExponential();
        FittedLaw earlier = fit(500, law, UnaryOperator.identity());
        Emulator.Cases more = draw(4000, law, new SplittableRandom(7));
        FittedLaw same =
                (FittedLaw) EMULATOR.read(EMULATOR.retrain(earlier.toBytes(), more, 1, new SplittableRandom(1)));
        FittedLaw larger =
                (FittedLaw) EMULATOR.read(EMULATOR.retrain(earlier.toBytes(), more, 2, new SplittableRandom(1)));

        assertThat(same.baseline()).usingRecursiveComparison().isEqualTo(earlier.baseline());
        assertThat(larger.network().architecture().units())
                .isGreaterThan(earlier.network().architecture().units());
        // The true mean log density is -1, and so many draws tell it to 0.008.
        Emulator.Cases fresh = draw(2000, law, new SplittableRandom(8));
        assertThat(meanLog(same, fresh)).isCloseTo(-1, within(0.05)).isGreaterThan(meanLog(earlier, fresh));
    }

    private static double meanLog(FittedLaw law, Emulator.Cases cases) {
        return Arrays.stream(law.logDensities(cases))
                .flatMapToDouble(Arrays::stream)
                .average()
                .orElseThrow();
    }

    private static double logDensity(FittedLaw law, double theta, int label, double y) {
        return law.logDensities(cases(new double[][] {{theta, label}}, new double[][] {{y}}))[0][0];
    }

    private static FittedLaw fit(ToDoubleBiFunction<double[], RandomGenerator> law) {
        return fit(2000, law, UnaryOperator.identity());
    }

    private static FittedLaw choices(ToDoubleBiFunction<double[], RandomGenerator> law) {
        return fit(8000, law, NetworkEmulatorTest::ofChoices);
    }

    private static Emulator.Cases ofChoices(Emulator.Cases cases) {
        return new Emulator.Cases(
                Emulator.Kind.CATEGORY, Range.closed(0, 1), 1, cases.inputs(), cases.labels(), cases.values());
    }

    private static FittedLaw fit(
            int rows, ToDoubleBiFunction<double[], RandomGenerator> law, UnaryOperator<Emulator.Cases> kind) {
        SplittableRandom random = new SplittableRandom(7);
        return (FittedLaw) EMULATOR.read(EMULATOR.train(kind.apply(draw(rows, law, random)), 1, random));
    }

    private static Emulator.Cases draw(
            int rows, ToDoubleBiFunction<double[], RandomGenerator> law, RandomGenerator random) {
        double[][] inputs = new double[rows][];
        double[][] values = new double[inputs.length][8];
        for (int m = 0; m < inputs.length; m++) {
            double[] x = {random.nextGaussian(), m % LABELS};
            inputs[m] = x;
            Arrays.setAll(values[m], k -> law.applyAsDouble(x, random));
        }
        return cases(inputs, values);
    }

    private static Emulator.Cases cases(double[][] inputs, double[][] values) {
        int[] labels = Arrays.stream(inputs).mapToInt(x -> (int) x[1]).toArray();
        return new Emulator.Cases(Emulator.Kind.CONTINUOUS, Range.REAL, 1, inputs, labels, values);
    }
}
