package org.epabc.internal.cli.output;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.epabc.internal.cli.table.Tables;
import org.epabc.result.Forecast;

/** The contents of {@code forecast.csv}, and the field {@code forecast} of {@code result.json}. */
public final class ForecastFiles {
    public static final String PATHS = "forecast.csv";

    private ForecastFiles() {}

    /** A run without groups has no field for them. */
    static List<Map<String, Object>> fields(Forecast forecast) {
        List<Map<String, Object>> rows =
                forecast.values().stream().map(Json::fields).toList();
        rows.forEach(row -> row.values().removeIf(Objects::isNull));
        return rows;
    }

    /** As {@code cases[2]}, or {@code cases[north][2]} in a group. */
    static String name(Forecast.Value value) {
        return value.column() + (value.group() == null ? "" : "[" + value.group() + "]") + "[" + value.step() + "]";
    }

    public static void writePaths(Forecast forecast, Appendable out) throws IOException {
        Tables.writeRow(forecast.values().stream().map(ForecastFiles::name).toList(), out);
        for (double[] path : forecast.paths()) {
            out.append(String.join(
                            ",", Arrays.stream(path).mapToObj(CheckFiles::cell).toList()))
                    .append('\n');
        }
    }
}
