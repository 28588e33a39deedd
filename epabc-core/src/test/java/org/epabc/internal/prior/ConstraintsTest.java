package org.epabc.internal.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.epabc.internal.random.Streams;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConstraintsTest {
    private static final Map<String, Object> LAWS = Map.of(
            "a", "uniform(0, 1)",
            "b", "uniform(0, 1)",
            "a-b", "uniform(0, 1)",
            "half", "fixed(0.5)",
            "d", Map.of("by", "c", "each", "uniform(0, 1)"),
            "g", Map.of("mean", "normal(0, 1)", "sd", "exponential(1)"));

    /** The tolerance is twice the error of 2,500 independent points, which Sobol points beat. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a < b                 | 0.5
            a + b <= 1            | 0.5
            2 * (a + b) < 1       | 0.125
            1 > a*2 - -b/0.5      | 0.125
            a < b < a-b           | 0.1666667
            a - b > half          | 0.125
            d < a                 | 0.3333333
            d[1] < d[2]           | 0.5
            g.sd > 5              | 0.0067379
            half < 1              | 1
            """)
    void theCutPriorIsNormalisedByItsMass(String constraint, double mass) {
        JointPrior cut = prior(constraint);
        double[] inside = cut.draw(Streams.open(1));

        assertThat(prior().logDensity(inside) - cut.logDensity(inside)).isCloseTo(Math.log(mass), within(0.04));
    }

    @Test
    void drawsFollowTheCutAndTheDensityVanishesOutsideIt() {
        JointPrior cut = prior("a < b");
        RandomGenerator random = Streams.open(2);
        List<double[]> draws =
                Stream.generate(() -> cut.draw(random)).limit(1000).toList();

        // The lesser of two uniforms has mean 1/3 and sd 0.236.
        assertThat(draws.stream()
                        .mapToDouble(draw -> cut.toNatural(draw)[0])
                        .average()
                        .orElseThrow())
                .isCloseTo(1.0 / 3, within(4 * 0.236 / Math.sqrt(1000)));
        assertThat(draws).allMatch(draw -> draw[0] < draw[1]);
        double[] outside = {1, 0, 0, 0, 0, 0, 0};
        assertThat(cut.admits(outside)).isFalse();
        assertThat(cut.logDensity(outside)).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(cut.admits(
                        cut.free().stream().mapToDouble(JointPrior.Free::mean).toArray()))
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            a * b < 1      | is not linear
            1 / a < 1      | is not linear
            a = b          | has '= b' where it needs <
            a + b          | ends where it needs <
            (a < b         | where it needs ')'
            a <            | where it needs a parameter or a number
            exp(a) < 2     | unknown parameter 'exp'
            d[3] < 1       | unknown parameter 'd[3]'
            a / 0 < 1      | not finite
            g > 0          | varies by group
            half > 1       | is false
            a + b > 2      | next to no probability
            a < b < a      | next to no probability
            """)
    void aBadConstraintIsRefused(String constraint, String message) {
        assertThatThrownBy(() -> prior(constraint))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("constraints: ")
                .hasMessageContaining(message);
    }

    @Test
    void anyTextIsParsedOrRefused() {
        RandomGenerator random = Streams.open(3);
        String[] words = {
            "a", "d", "d[1]", "g", "half", "1", ".", "e", "1e999", "_", "+", "-", "*", "/", "(", ")", "<", ">=", " ",
            "["
        };
        Map<String, Source> named = Map.of("a", new Source.Shared(0), "half", new Source.Fixed(0.5));
        int parsed = 0;
        for (int trial = 0; trial < 20_000; trial++) {
            String text = random.ints(random.nextInt(7), 0, words.length)
                    .mapToObj(k -> words[k])
                    .collect(Collectors.joining());
            try {
                parsed += Constraint.parse(text, named).size();
            } catch (InputException e) {
                assertThat(e).as(text).hasMessageStartingWith("constraints: ");
            }
        }
        assertThat(parsed).isPositive();
    }

    private static JointPrior prior(String... constraints) {
        return Priors.parse(
                new PriorSpec(LAWS, "c", List.of(constraints)),
                Stream.of("a", "b", "a-b", "half", "d", "g")
                        .map(name -> Parameter.of(name, Range.REAL, ""))
                        .toList(),
                Range.REAL,
                Table.ofColumn("c", 1, 2));
    }
}
