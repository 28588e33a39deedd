package org.epabc.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epabc.api.Fixtures.table;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RepeatedRowsTest {
    @Test
    void copiesAreNamedByTheirTimesOrIds() {
        assertThat(warnings("subject,trial,y", 48, k -> "s" + k % 24 / 6 + "," + k % 6 + "," + k % 2))
                .singleElement()
                .asString()
                .contains("line 26 repeats line 2, and 23 more");
        assertThat(warnings("row,date,y", 21, k -> k + ",2020-01-" + (10 + Math.min(k, 19)) + ",1"))
                .singleElement()
                .asString()
                .contains("line 22 repeats line 21.");
    }

    @Test
    void aStretchThatComesAgainNeedsNoIds() {
        double[] y = new SplittableRandom(1).ints(30, 0, 25).asDoubleStream().toArray();

        assertThat(warnings("y", 60, k -> "" + y[k % 30]))
                .extracting(Warning::code)
                .containsExactly("repeated-rows");
    }

    @Test
    void equalRowsOfDiscreteOrSortedDataAreNoCopies() {
        for (int seed = 0; seed < 100; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            assertThat(warnings("y", 500, k -> "" + random.nextInt(30))).isEmpty();
            assertThat(warnings("subject,day,y", 120, k -> k / 10 + "," + k % 2 + "," + random.nextInt(2)))
                    .isEmpty();
            assertThat(warnings("subject,trial,y", 120, k -> k / 10 + "," + (k % 10 + 1) + ",1"))
                    .isEmpty();
        }
        assertThat(warnings("y", 90, k -> "" + k / 3)).isEmpty();
    }

    private static List<Warning> warnings(String header, int rows, IntFunction<String> row) {
        Fixtures.Told context = new Fixtures.Told();
        Table data = table(IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining(";", header + ";", "")));
        Factors.of(data, context, "y").iid((theta, random) -> 0);
        return context.warnings;
    }
}
