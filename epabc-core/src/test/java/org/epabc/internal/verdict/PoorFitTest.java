package org.epabc.internal.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.DoubleStream;
import org.epabc.result.Checks;
import org.junit.jupiter.api.Test;

class PoorFitTest {
    @Test
    void warnsOnlyBelowTheLevelAndNamesTheWorstFindings() {
        assertThat(PoorFit.of(tests(), true)).isEmpty();
        assertThat(PoorFit.of(tests(0.051, 1), true)).isEmpty();
        assertThat(PoorFit.of(tests(0.049, 0.051), true).orElseThrow().message())
                .isEqualTo("The model may not fit the data. At 0.049.");
        assertThat(PoorFit.of(tests(0.01, 0.02, 0.03, 0.04, 1), true)
                        .orElseThrow()
                        .message())
                .endsWith("At 0.01. At 0.02. At 0.03. In all, 4 of 5 tests fail.");
        assertThat(PoorFit.of(tests(0.01), false).orElseThrow().message()).contains("short of what was asked");
    }

    private static List<Checks.Test> tests(double... pValues) {
        return DoubleStream.of(pValues)
                .mapToObj(p -> new Checks.Test("y", "rows", "At " + p + ".", p))
                .toList();
    }
}
