package org.epabc.extremes.internal.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.epabc.extremes.Fixtures.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.extremes.Fixtures;
import org.epabc.extremes.internal.margins.Margins;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LongTableTest {
    private static final Table STATIONS = table("stations.csv", "station,x,y", "01,0,0", "02,1,0", "03,0,2");
    private static final double[][] FIELDS = {{11, 12, 13}, {21, Double.NaN, 23}, {31, 32, 33}};

    /** In a row's pattern, S is the station's number, Y the year, V the value and R a count of the rows. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "station,year,value | 0S,Y,V",
                "Value,Station ID,YEAR | V,S,Y.0",
                "STATION,NAME,LATITUDE,DATE,EMXP,EMXP_ATTRIBUTES | 0S,town S,4S.5,Y,V,R",
                "STAID,SOUID,DATE,RR,Q_RR | S,R,Y0S14,V,R",
                "site_no,peak_dt,peak_va,peak_cd | 0S,Y-0S-14 12:00,V,R",
                "STATIONS_ID,MESS_DATUM_BEGINN,QN_6,JA_MX_RS | S,Y0101,R,V",
                "id,station,date,month,depth | 9R,0S,1S/07/Y,R,V",
                "water_year,date,gauge,depth | Y,1990-01-0R,0S,V",
                "where,year,mm_a_day,elevation | 0S,Y-12-31,V,S00"
            })
    void givesTheFieldsOfTheWideTable(String header, String pattern) {
        Maxima maxima = read(longTable(header, pattern), Optional.empty());
        assertThat(maxima.years()).containsExactly("year 1981", "year 1982", "year 1983");
        assertThat(Arrays.deepToString(maxima.fields(Fixtures.random(1)))).isEqualTo(Arrays.deepToString(FIELDS));
        assertThat(maxima.sheet().warnings()).isEmpty();
    }

    @Test
    void theUserChoosesAmongSeveralQuantitiesOrIsToldOfTheChoice() {
        Table two = longTable("station,year,tmax,prcp", "0S,Y,R,V");
        assertThatThrownBy(() -> read(two, Optional.empty()))
                .hasMessageContaining("option 'column' to one of: 'tmax', 'prcp'");
        assertThat(read(two, Optional.of("PRCP")).fields(Fixtures.random(1))[0]).isEqualTo(FIELDS[0]);
        assertThat(read(longTable("station,year,sensor,prcp", "0S,Y,R,V"), Optional.empty())
                        .sheet()
                        .warnings())
                .map(Warning::message)
                .singleElement()
                .asString()
                .contains("'prcp' was taken");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "station,date,value | 0S,1981-07-0R,V | lines 2 and 5: station '03' has two rows in year 1981",
                "station,date,value | 0S,14/07/8R,V | line 2 (row 1), column 'date': '14/07/81' is no date",
                "station,date,value | 0S,1407Y,V | '14071983' is no date",
                "station,year,value | 0S,,V | without a year",
                "station,year,value | ,Y,V | names no station",
                "station,year,value | 1S,Y,V | without coordinates in stations.csv: '13', '12', '11'",
                "station,year,value | 0S,Y,V mm | line 9 (row 8), column 'value': '11 mm'",
                "station,1981,1982 | 0S,V,V | has no column 'year' or 'date'"
            })
    void badTablesAreRefusedByName(String header, String pattern, String message) {
        assertThatThrownBy(() -> read(longTable(header, pattern), Optional.empty()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void oneWithCoordinatesIsItsOwnTableOfStationsAndIsImitatedInItsOwnForm() {
        Table data = longTable("station,x,y,year,value", "0S,S,SS,Y,V");
        Maxima maxima =
                Maxima.read(Sheet.of(data, new Stations(data), Optional.empty()), Margins.FRECHET, Optional.empty());
        assertThat(maxima.series()).map(Maxima.Series::name).containsExactly("03", "02", "01");

        double[] fields = new double[] {1, 2, 3, 4, 5, 6, 7, 8, 9};
        Imitation copy = new Imitation(maxima);
        int size = maxima.series().size();
        IntStream.range(0, size).forEach(j -> copy.replace(maxima.series().get(j), year -> fields[year * size + j]));
        Table imitation = copy.table();
        assertThat(imitation.numbers(3)).isEqualTo(data.numbers(3));
        assertThat(imitation.numbers(4)).containsExactly(new double[] {7, 8, 9, 4, 6, 1, 2, 3}, within(1e-12));
    }

    private static Maxima read(Table data, Optional<String> column) {
        return Maxima.read(Sheet.of(data, new Stations(STATIONS), column), Margins.FRECHET, Optional.empty());
    }

    /** The newest year and the last station come first, and a missing value has no row. */
    private static Table longTable(String header, String pattern) {
        List<String> lines = new ArrayList<>(List.of(header));
        for (int year = 2; year >= 0; year--) {
            for (int station = 2; station >= 0; station--) {
                if (!Double.isNaN(FIELDS[year][station])) {
                    lines.add(pattern.replace("S", "" + (station + 1))
                            .replace("Y", "" + (1981 + year))
                            .replace("V", "" + (int) FIELDS[year][station])
                            .replace("R", "" + lines.size()));
                }
            }
        }
        return table("data.csv", lines.toArray(String[]::new));
    }
}
