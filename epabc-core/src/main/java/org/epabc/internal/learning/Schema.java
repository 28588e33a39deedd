package org.epabc.internal.learning;

import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.stream.Stream;
import org.epabc.api.Parameter;

/**
 * What a likelihood was trained for.
 *
 * @param settings all that decides the law of a summary, under run-file keys such as {@code model.lapse}. A list has an item
 *     on each line, and a file or a table stands as its digest.
 * @param columnOptions those of the settings that only name columns of the data
 * @param columns how a table gives chunks and conditions without the model, where it can
 * @param observations a digest of the data that gave the conditions
 */
public record Schema(
        SortedMap<String, String> settings,
        SortedSet<String> columnOptions,
        List<Parameter> parameters,
        Optional<Columns> columns,
        String emulator,
        String observations) {

    public String model() {
        return settings.getOrDefault("model", "");
    }

    /** Each row is a chunk with these columns, and its condition has these features. */
    public record Columns(List<String> observed, List<Feature> features) {}

    /**
     * A column's number, so many rows before the chunk's own, or whether the column has a label.
     *
     * @param labels empty for a number; else that label, and after it all others that the column had
     */
    public record Feature(String column, int lag, List<String> labels) {
        public static Feature ofLabel(String column, String label, List<String> all) {
            return new Feature(
                    column,
                    0,
                    Stream.concat(Stream.of(label), all.stream()).distinct().toList());
        }
    }
}
