package org.epabc.extremes.internal.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Table;
import org.epabc.extremes.Fixtures;
import org.epabc.extremes.internal.margins.Gev;
import org.epabc.extremes.internal.margins.Margins;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SuspectValuesTest {
    private static final int STATIONS = 30;

    @ParameterizedTest
    @CsvSource({"999.9, 1", "9999, 1", "-999, 1", "-777, 1", "32767, 1", "9999.99, 25", "99.99, 4", "-99, 3", "0, 5"})
    void aCodeIsNamedWithItsPlace(String code, int years) {
        Table data = Fixtures.edited(
                maxima(new Gev(30, 5, 0.05), 10, 1), (row, column) -> row < years && column.equals("S3") ? code : null);
        assertThat(suspects(data))
                .containsExactly(
                        code + " at 'S3' in row 1" + (years > 1 ? " and in " + (years - 1) + " other cells" : ""));
    }

    /** Temperatures that are often 99, rain that is sometimes 99.9, snow that is often 0, and a heavy tail. */
    @ParameterizedTest
    @CsvSource({"95, 3, -0.2, 1", "45, 14, 0.15, 10", "45, 14, 0.15, 1", "2, 2, 0, 1", "1, 1, 1, 1000"})
    void measurementsAreNot(double location, double scale, double shape, int stepsPerUnit) {
        for (int seed = 0; seed < 10; seed++) {
            assertThat(suspects(maxima(new Gev(location, scale, shape), stepsPerUnit, seed)))
                    .isEmpty();
        }
    }

    private static Table maxima(Gev law, int stepsPerUnit, int seed) {
        RandomGenerator random = Fixtures.random(seed);
        double[][] rows = new double[40][STATIONS];
        for (double[] row : rows) {
            for (int j = 0; j < STATIONS; j++) {
                row[j] = Math.rint(stepsPerUnit * law.fromFrechet(1 / random.nextExponential())) / stepsPerUnit;
            }
        }
        return Table.ofRows(IntStream.range(0, STATIONS).mapToObj(j -> "S" + j).toList(), rows);
    }

    private static List<String> suspects(Table data) {
        Stations stations = new Stations(Fixtures.stations(STATIONS));
        return SuspectValues.in(
                Maxima.read(Sheet.of(data, stations, Optional.empty()), Margins.RANKS, Optional.empty()));
    }
}
