package org.epabc.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
    private static Table cell(String text) {
        return Table.ofText("t.csv", List.of("y"), List.of(List.of(text)), new int[] {5});
    }

    @ParameterizedTest
    @CsvSource({"1,1", "-1.5,-1.5", "+.5,0.5", "2.,2", "1e3,1000", "1.5E-2,0.015", "007,7", "' 3 ',3"})
    void readsDecimalNumbers(String text, double value) {
        assertThat(cell(text).number(0, 0)).isEqualTo(value);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " ", "NA", "n/a", "#N/A", "NaN", "NULL", "None", "<NA>", ".", "-", "?", "\\N", "#NV"})
    void readsMissingValues(String text) {
        assertThat(cell(text).isMissing(0, 0)).isTrue();
        assertThat(cell(text).number(0, 0)).isNaN();
    }

    @ParameterizedTest
    @ValueSource(strings = {"1d", "2f", "0x1p3", "Infinity", "-Inf", "1e999", "1e", "1-2", "1,5", "1.2.3", "#DIV/0!"})
    void refusesAnythingElseByLineColumnAndText(String text) {
        assertThatThrownBy(() -> cell(text).number(0, 0))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("t.csv, line 5 (row 1), column 'y': '" + text + "' is not a finite number");
    }

    @Test
    void findsANameInAnyCaseUnlessTwoColumnsMatch() {
        Table table = Table.ofRows(List.of(" Level ", "Rain", "RAIN", "z", "z"), new double[0][]);
        assertThat(table.find("level")).isZero();
        assertThat(table.find("RAIN")).isEqualTo(2);
        assertThat(table.find("snow")).isEqualTo(-1);
        assertThatThrownBy(() -> table.find("rain"))
                .hasMessageContaining("two columns that match 'rain': 'Rain' and 'RAIN'");
        assertThatThrownBy(() -> table.column("z")).hasMessageContaining("two columns");
    }

    @Test
    void aColumnBeyondTheLastIsNotTheNextRow() {
        assertThatThrownBy(() -> Table.ofColumn("y", 1, 2).text(0, 1)).isInstanceOf(IndexOutOfBoundsException.class);
    }
}
