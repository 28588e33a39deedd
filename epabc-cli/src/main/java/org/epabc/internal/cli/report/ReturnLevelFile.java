package org.epabc.internal.cli.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.epabc.internal.cli.table.Tables;
import org.jspecify.annotations.Nullable;

/** The return levels in a result's notes as a table for a mapping program, with one row for each place and period. */
public final class ReturnLevelFile {
    public static final String NAME = "return-levels.csv";

    private static final List<String> LEVEL = List.of("period", "median", "lower", "upper");

    private final List<Map<?, ?>> levels;
    private final Map<Object, Map<?, ?>> places = new HashMap<>();

    private ReturnLevelFile(Map<String, Object> notes, Map<?, ?> risk) {
        levels = rows(risk.get("returnLevels"));
        Stream.concat(rows(notes.get("stations")).stream(), rows(risk.get("ungauged")).stream())
                .forEach(place -> places.put(text(place, "station"), place));
    }

    /** Nothing unless the notes have return levels, each of a known place. */
    public static Optional<ReturnLevelFile> of(Map<String, Object> notes) {
        return notes.get("risk") instanceof Map<?, ?> risk
                ? Optional.of(new ReturnLevelFile(notes, risk)).filter(ReturnLevelFile::isWhole)
                : Optional.empty();
    }

    public void write(Appendable out) throws IOException {
        List<String> axes = place(levels.get(0)).containsKey("lon") ? List.of("lon", "lat") : List.of("x", "y");
        Tables.writeRow(
                Stream.of(List.of("station"), axes, List.of("gauged", "extrapolated"), LEVEL)
                        .flatMap(List::stream)
                        .toList(),
                out);
        for (Map<?, ?> level : levels) {
            Map<?, ?> place = place(level);
            List<String> cells = new ArrayList<>(List.of(text(level, "station")));
            axes.forEach(axis -> cells.add(text(place, axis)));
            cells.add(String.valueOf(place.containsKey("years")));
            cells.add(String.valueOf(Objects.equals(place.get("extrapolated"), true)));
            LEVEL.forEach(field -> cells.add(text(level, field)));
            Tables.writeRow(cells, out);
        }
    }

    private boolean isWhole() {
        return !levels.isEmpty()
                && levels.stream().noneMatch(level -> place(level).isEmpty());
    }

    private Map<?, ?> place(Map<?, ?> level) {
        return places.getOrDefault(text(level, "station"), Map.of());
    }

    private static String text(Map<?, ?> row, String field) {
        return Objects.toString(row.get(field), "");
    }

    private static List<Map<?, ?>> rows(@Nullable Object note) {
        return note instanceof List<?> items
                ? items.stream()
                        .filter(Map.class::isInstance)
                        .<Map<?, ?>>map(Map.class::cast)
                        .toList()
                : List.of();
    }
}
