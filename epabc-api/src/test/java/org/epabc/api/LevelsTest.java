package org.epabc.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.epabc.api.Fixtures.table;

import java.util.List;
import java.util.Map;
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
    @CsvSource({
        "high,'High '",
        "very high,very  high",
        "1,1.0",
        "007,7",
        "clay,clay.",
        "clay,ｃｌａｙ",
        "sub-01,sub-1",
        "S007,s7",
        "sub-01,sub01",
        "sub_12,sub-12",
        "p_3,P03",
        "no_go,no-go"
    })
    void aTypingSlipIsRefusedWithBothLines(String first, String second) {
        assertThatThrownBy(() -> Levels.of(table("c;" + first + ";other;" + second), "c"))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("line 4", "'" + second + "' is spelt '" + first + "' on line 2");
    }

    @Test
    void labelsThatDifferInMeaningAreNoSlips() {
        String labels = "day-1;day1;day10;day100;dose1.05;dose1.5;1_11;11_1;A-;A;A+;-1;1";

        assertThat(Levels.of(table("c;" + labels), "c").names()).containsExactly(labels.split(";"));
    }

    @Test
    void declaredLevelsAreLabelsWithAnOrderOfTheirOwn() {
        Table data = table("dose,y;10,0.5;2,0.1;7,0.3;10,0.2").withLevels(Map.of("Dose", List.of("0", "2", "10")));
        Levels levels = Levels.of(data.select(0, 1, 2), "dose");

        assertThat(Levels.areText(data, "dose")).isTrue();
        assertThat(levels.names()).containsExactly("10", "2", "7");
        assertThat(levels.inDeclaredOrder().names()).containsExactly("2", "10", "7");
        assertThat(levels.inDeclaredOrder().in(data)).containsExactly(1, 0, 2, 1);
        assertThat(Factors.column(data)).isEqualTo("y");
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
