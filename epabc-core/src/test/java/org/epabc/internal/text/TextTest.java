package org.epabc.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextTest {
    @ParameterizedTest
    @CsvSource({"1e6, 1000000", "1_000_000, 1000000", "+2.50e1, 25", "-3., -3", "9007199254740993, 9007199254740993"})
    void wholeNumbersKeepEveryDigit(String text, long value) {
        assertThat(Numbers.parseWhole(text)).hasValue(value);
        assertThat(Numbers.parse(text)).hasValue((double) value);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                ".",
                "1,5",
                "_1",
                "1__0",
                "1_",
                "0x10",
                "1f",
                "NaN",
                "Infinity",
                "1e999",
                "1e99999999999",
                "1 000"
            })
    void whatIsNoFiniteNumberIsRefused(String text) {
        assertThat(Numbers.parse(text)).isEmpty();
        assertThat(Numbers.parseWhole(text)).isEmpty();
    }

    @Test
    void fractionsAndOverflowsAreNotWhole() {
        assertThat(Numbers.parse(".5")).hasValue(0.5);
        assertThat(Numbers.parseWhole(".5")).isEmpty();
        assertThat(Numbers.parseWhole("1e19")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"epsilno, epsilon", "Seed, seed", "max_time, max-time", "eps, epsilon", "priors, prior", "banana,"})
    void theNearestNameIsSuggestedOnlyIfItIsNear(String typed, String meant) {
        assertThat(Suggestions.nearest(typed, List.of("epsilon", "seed", "max-time", "max-passes", "prior")))
                .isEqualTo(Optional.ofNullable(meant));
    }
}
