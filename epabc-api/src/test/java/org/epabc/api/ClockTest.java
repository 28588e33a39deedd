package org.epabc.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.epabc.api.Fixtures.table;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClockTest {
    private static final LocalDate START = LocalDate.of(1999, 12, 10);

    private final Fixtures.Told context = new Fixtures.Told();

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            date       | yyyy-MM-dd                   | 0
            Date       | M/d/yyyy                     | 0
            Datum      | dd.MM.yyyy                   | 0
            when       | dd/MM/yy                     | 0
            date       | yy-MM-dd                     | 0
            date       | yyyyMMdd                     | 0
            obs_date   | d-MMM-yy                     | 0
            date       | EEEE~ MMMM d'th'~ yyyy       | 0
            timestamp  | yyyy-MM-dd'T'HH:mm:ss.SSSXXX | 0
            time       | M/d/yyyy h:mm a              | 0
            date       | EEE MMM dd HH:mm:ss 'UTC' yyyy | 0
            date       | yyyy年M月d日                  | 0
            year,month,day | yyyy,M,d                 | 0
            month      | yyyy-MM                      | 1
            month      | MMM-yy                       | 1
            period     | yyyy'M'MM                    | 1
            date       | dd/MM/yyyy                   | 1
            year,month | yyyy,MMMM                    | 1
            quarter    | yyyy'Q'Q                     | 3
            quarter    | 'Q'Q yyyy                    | 3
            """)
    void datesInTheirUsualSpellingsMustRunFromOldToNew(String header, String pattern, int months) {
        List<String> cells = new ArrayList<>(spelt(
                pattern,
                IntStream.range(0, 40)
                        .mapToObj(k -> months == 0 ? START.plusDays(k) : START.plusMonths((long) months * k))));
        assertThat(times(series(header, cells)))
                .containsExactly(IntStream.range(0, 40).toArray());
        assertThat(context.warnings).isEmpty();

        Collections.reverse(cells);
        assertThatThrownBy(() -> times(series(header, cells))).hasMessageContaining("newest first");

        Collections.reverse(cells);
        Collections.swap(cells, 20, 30);
        assertThatThrownBy(() -> times(series(header, cells))).hasMessageContainingAll("line 23", "out of order");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "day,y;3,1;2,1;1,1",
                "time,y;10:30,1;10:15,1;9:45,1",
                "week,y;2021-W02,1;2021-W01,1;2020-W53,1",
                "year,y;1993,1;NA,1;1991,1",
                "timestamp,y;1600000300,1;1600000200,1;1600000100,1"
            })
    void otherClocksShowATableThatIsUpsideDown(String rows) {
        assertThatThrownBy(() -> times(table(rows))).hasMessageContaining("newest first");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,y;23:00,1;23:30,1;0:00,1;0:30,1",
                "year,month,y;2001,11,1;2001,12,1;2001,1,1;2001,2,1",
                "date,y;2020-01-01,1;2020-01-01,1;2020-01-02,1",
                "date,y;2020-01-01,1;NA,1;2020-01-03,1;2020-01-04,1",
                "date,due,y;2020-01-01,2021-03-01,1;2020-01-02,2021-02-01,1;2020-01-03,2021-01-01,1",
                "date,y;2020-10-25 02:30+02:00,1;2020-10-25 02:00+01:00,1",
                "date,weather,y;2020-01-01,wet,1;2020-01-02,wet,1;2020-01-03,dry,1;2020-01-04,dry,1",
                "treated,y;0,1;0,2;1,3;1,4"
            })
    void aSeriesThatIsInOrderPassesInSilence(String rows) {
        Table data = table(rows);

        assertThat(times(data)).containsExactly(IntStream.range(0, data.rows()).toArray());
        assertThat(context.warnings).isEmpty();
    }

    @Test
    void dayAndMonthAreNeverGuessedWhereTheyTurnTheSeriesRound() {
        assertThatThrownBy(() -> times(table("date,y;01/03/2020,1;02/02/2020,1;03/01/2020,1")))
                .hasMessageContaining("as the day or the month is read first");
    }

    @Test
    void datesThatWereSortedAsTextAreOutOfOrder() {
        List<String> cells = spelt("dd/MM/yy", START.plusMonths(1).datesUntil(START.plusMonths(3)));

        assertThatThrownBy(() -> times(series("date", cells.stream().sorted().toList())))
                .hasMessageContaining("out of order");
    }

    @Test
    void tradingDaysAreSuccessiveAndSkippedDaysAreNamed() {
        List<LocalDate> days = START.datesUntil(START.plusDays(40))
                .filter(day -> !day.equals(LocalDate.of(1999, 12, 24)))
                .toList();
        times(series(
                "date",
                spelt(
                        "yyyy-MM-dd",
                        days.stream().filter(day -> day.getDayOfWeek().compareTo(DayOfWeek.FRIDAY) <= 0))));
        assertThat(context.warnings).isEmpty();

        times(series("date", spelt("yyyy-MM-dd", days.stream())));
        assertThat(context.warnings).singleElement().asString().contains("skipped before 1999-12-25");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            week      | 1;2;3;6;7;8                                     | skipped before 6 on line 5
            epiweek   | 44;45;46;47;48;49;50;51;52;1;2;4;5              | skipped before 4
            t         | 1;2;3;5;8;9;10;12;14;15;16;20;22;23;25;27;29;30;31;33;36;40 | and in 11 more places
            day       | 0;7;14;28;35                                    | skipped before 28
            week      | 1;2;3;4;5;6                                     |
            year_week | 202050;202051;202052;202101;202102              |
            day       | 0;3;10;11;25;60                                 |
            dose      | 1;2;3;6;7;8                                     |
            """)
    void numberedStepsThatAreSkippedAreNamed(String column, String cells, String finding) {
        times(series(column, List.of(cells.split(";"))));

        assertThat(context.warnings).hasSize(finding == null ? 0 : 1);
        assertThat(context.warnings)
                .allSatisfy(warning -> assertThat(warning.message()).contains(finding));
    }

    @Test
    void datesThatCannotBeReadAreSaidToBeUnchecked() {
        times(table("date,y;3 janvier 2020,1;2 janvier 2020,1"));

        assertThat(context.warnings)
                .singleElement()
                .returns("series-order", Warning::code)
                .asString()
                .contains("was not checked");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            subject,trial,y;s1,1,0;s1,2,1;s2,1,2;s2,2,3                                    | subject
            lake,y;Erie,0;Erie,1;Huron,2;Huron,3                                           | lake
            tank,y;4,0;4,1;9,2;9,3;2,4;2,5                                                 | tank
            date,coin,y;2020-01-01,a,0;2020-01-01,b,1;2020-01-02,a,2;2020-01-02,b,3        | coin
            arm,mouse_id,y;a,1,0;a,1,0;a,2,0;a,2,0;b,3,0;b,3,0                             | mouse_id
            """)
    void severalSeriesInOneTableAreNamed(String rows, String column) {
        times(table(rows));

        assertThat(context.warnings)
                .singleElement()
                .returns("several-series", Warning::code)
                .asString()
                .contains("'group: " + column + "'");
    }

    @Test
    void aClockThatStartsAgainIsRefusedWithTheColumnThatExplainsIt() {
        Table data = table("lake,year,y;a,1,0;a,2,0;a,3,0;b,1,0;b,2,0;b,3,0");

        assertThatThrownBy(() -> times(data)).hasMessageContaining("'group: lake'");
        assertThat(times(data.groupedBy("lake"))).containsExactly(0, 1, 2, 4, 5, 6);
    }

    private int[] times(Table data) {
        return Factors.of(data, context, "y").times();
    }

    private static List<String> spelt(String pattern, Stream<LocalDate> days) {
        DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH);
        return days.map(day -> format.format(day.atTime(15, 4).atOffset(ZoneOffset.ofHours(-5))))
                .toList();
    }

    private static Table series(String header, List<String> cells) {
        return table(cells.stream().map(cell -> ";" + cell + ",1").collect(Collectors.joining("", header + ",y", "")));
    }
}
