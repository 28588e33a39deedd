package org.epabc.internal.derived;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.epabc.api.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DerivedTest {
    private static final List<String> NAMES =
            List.of("a", "ab", "d[mg/kg]", "drift.theta:conflict[low]", "log", "my rate", "2nd");
    private static final double[][] DRAWS = {{2, 3, 5, 7, 11, 13, 17}, {-1, 0, 0, 0, 0, 0, 0}};
    private static final List<String> GROUPS = List.of("a[subject=s-1]");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a + ab * 2                       | 8
            (a + ab) * 2                     | 10
            a - ab - 1                       | -2
            12 / a / ab                      | 2
            -a^2                             | -4
            a^ab^2                           | 512
            a^-1 + 1.5e1 + .5                | 16
            d[mg/kg]/a                       | 2.5
            drift.theta:conflict[low]-a      | 5
            exp(log (log)) + sqrt(a * 8)     | 15
            my rate + `2nd`                  | 30
            a[subject=s-1] - a               | 17
            """)
    void arithmeticHasItsUsualMeaning(String text, double expected) {
        assertThat(derive(Map.of("q", text)).get(0)[0]).isCloseTo(expected, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            abc + 1              | unknown name 'abc'. Did you mean 'ab'?
            d[mg]                | unknown name 'd[mg]'
            a[other]             | unknown name 'a[other]'
            q + 1                | unknown name 'q'
            System.exit(1)       | unknown function 'System.exit'
            a ** 2               | expected a name, a number or '(' before '* 2'
            (a + 1               | expected ')' at the end
            2 a                  | expected one of + - * / ^ before 'a'
            ""                   | expected a name
            """)
    void aMistakeIsNamed(String text, String message) {
        assertThatThrownBy(() -> derive(Map.of("q", text)))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("derived.q: " + message);
    }

    @Test
    void aTakenNameAndEndlessTextAreRefused() {
        assertThatThrownBy(() -> derive(Map.of("a", "1"))).hasMessageContaining("is a parameter's name");
        assertThatThrownBy(() -> derive(Map.of("q", "(".repeat(1000)))).hasMessageContaining("nested");
        assertThatThrownBy(() -> derive(Map.of("q", "a+".repeat(50_000)))).hasMessageContaining("characters");
    }

    @Test
    void whatReadsAGroupHasOnlyTheGroupsDraws() {
        List<double[]> draws = derive(new TreeMap<>(Map.of("p", "a[subject=s-1]", "q", "p + a", "r", "2 * a")));

        assertThat(Arrays.deepToString(Derived.rows(draws, 2))).isEqualTo("[[19.0, 21.0, 4.0], [NaN, NaN, -2.0]]");
    }

    private static List<double[]> derive(Map<String, String> texts) {
        return new Derived(texts, NAMES, GROUPS).draws(DRAWS, new double[][] {{19}});
    }
}
