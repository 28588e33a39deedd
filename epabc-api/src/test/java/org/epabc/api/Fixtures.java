package org.epabc.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

final class Fixtures {
    private Fixtures() {}

    /** Rows end with a semicolon and cells with a comma. A tilde stands for a comma inside a cell. */
    static Table table(String text) {
        List<List<String>> rows = Arrays.stream(text.split(";", -1))
                .map(row -> Arrays.stream(row.split(",", -1))
                        .map(cell -> cell.replace('~', ','))
                        .toList())
                .toList();
        int[] lines = IntStream.rangeClosed(2, rows.size()).toArray();
        return Table.ofText("data.csv", rows.get(0), rows.subList(1, rows.size()), lines);
    }

    static final class Told implements Model.Context {
        final List<Warning> warnings = new ArrayList<>();

        @Override
        public RandomGenerator random() {
            return new SplittableRandom(1);
        }

        @Override
        public void warn(Warning warning) {
            warnings.add(warning);
        }

        @Override
        public void note(String key, Object value) {}
    }
}
