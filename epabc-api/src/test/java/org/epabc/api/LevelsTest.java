package org.epabc.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.epabc.api.Fixtures.table;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LevelsTest {
    @Test
    void levelsComeInTheirOrderOfAppearanceAndNoneIsOne() {
        Table data = table("dose;low;none; low ;NA;high");
        Levels levels = Levels.of(data, "dose");

        assertThat(levels.names()).containsExactly("low", "none", "high");
        assertThat(levels.in(data)).containsExactly(0, 1, 0, -1, 2);
        assertThat(levels.in(data.select(4, 0))).containsExactly(2, 0);
        assertThatThrownBy(() -> levels.in(table("dose;middle"))).hasMessageContaining("'middle' is not a label");
    }

    @ParameterizedTest
    @CsvSource({"high,'High '", "very high,very  high", "1,1.0", "007,7", "clay,clay.", "clay,ｃｌａｙ"})
    void aTypingSlipIsRefusedWithBothLines(String first, String second) {
        assertThatThrownBy(() -> Levels.of(table("c;" + first + ";other;" + second), "c"))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("line 4", "'" + second + "' is spelt '" + first + "' on line 2");
    }

    @Test
    void onlyAWholeColumnOfYesAndNoIsNumbers() {
        Table data = table("a,b,c,d;TRUE,Yes,3,yes;false,NA,no,maybe");

        assertThat(data.numbers(0)).containsExactly(1, 0);
        assertThat(data.numbers(1)).containsExactly(1, Double.NaN);
        assertThatThrownBy(() -> data.select(1).numbers(2)).hasMessageContaining("line 3 (row 2), column 'c': 'no'");
        assertThat(data.columns().stream().filter(name -> Levels.areText(data, name)))
                .containsExactly("d");
    }
}
