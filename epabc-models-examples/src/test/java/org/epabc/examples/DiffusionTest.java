package org.epabc.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.epabc.examples.Examples.assertFits;
import static org.epabc.examples.Examples.assertMean;
import static org.epabc.examples.Examples.draw;
import static org.epabc.examples.Examples.factors;
import static org.epabc.examples.Examples.model;
import static org.epabc.examples.Examples.table;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sampler sums images. The reference is the other series for the density, that of sines. */
class DiffusionTest {
    private static final int DRAWS = 400_000;
    private static final int CELLS = 80;
    private static final double NONDECISION = 0.3;
    private static final double LONGEST = 5;

    @ParameterizedTest
    @CsvSource({
        "0,1,0.5,0",
        "1,1.5,0.5,0",
        "-0.7,2.2,0.8,0",
        "2,1,0.03,0",
        "1e-9,0.2,0.97,0",
        "-6,2,0.6,0",
        "0.5,2,0.4,0.1"
    })
    void choicesAndTimesFollowTheSeries(double drift, double boundary, double start, double lapse) {
        double[] trials = trials(Map.of("lapse", lapse, "longest", LONGEST), drift, boundary, start, NONDECISION);
        double[] edges = new double[CELLS];
        Arrays.setAll(edges, k -> k == 0 ? 0 : NONDECISION + boundary * boundary * 2e-4 * Math.pow(1.13, k));
        long[] counts = new long[2 * CELLS];
        for (int k = 0; k < DRAWS; k++) {
            counts[CELLS * (int) trials[2 * k] - Arrays.binarySearch(edges, trials[2 * k + 1]) - 2]++;
        }
        double[] probabilities = new double[2 * CELLS];
        for (int choice = 0; choice < 2; choice++) {
            double later = 0;
            for (int k = CELLS - 1; k >= 0; k--) {
                double time = edges[k] - NONDECISION;
                double decided = choice == 0
                        ? endsLowAfter(time, drift, boundary, start)
                        : endsLowAfter(time, -drift, boundary, 1 - start);
                double beyond = (1 - lapse) * decided + lapse / 2 * Math.max(0, 1 - edges[k] / LONGEST);
                probabilities[CELLS * choice + k] = beyond - later;
                later = beyond;
            }
        }
        assertFits(counts, probabilities);
    }

    /** The integral of {@code pi / a² exp(-v a w - v² t / 2) sum k sin(k pi w) exp(-k² pi² t / (2 a²))}. */
    private static double endsLowAfter(double time, double v, double a, double w) {
        if (time <= 0) {
            return v == 0 ? 1 - w : Math.expm1(2 * v * a * (1 - w)) / Math.expm1(2 * v * a);
        }
        return IntStream.rangeClosed(1, 500)
                .mapToDouble(k -> {
                    double rate = (v * v + Math.pow(k * Math.PI / a, 2)) / 2;
                    return Math.PI
                            / (a * a)
                            * k
                            * Math.sin(k * Math.PI * w)
                            * Math.exp(-v * a * w - rate * time)
                            / rate;
                })
                .sum();
    }

    /** By Wald's identity, the drift times the mean time is the mean distance covered. */
    @ParameterizedTest
    @CsvSource({"1e4,3,0.5", "-300,50,0.999", "50,1,0.001", "-1e6,1e-6,0.2", "1e-3,1e3,0.7"})
    @Timeout(20)
    void extremeValuesKeepWaldsIdentity(double drift, double boundary, double start) {
        double[] trials = trials(Map.of(), drift, boundary, start, 0);

        assertMean(
                IntStream.range(0, DRAWS).mapToDouble(k -> trials[2 * k] - drift * trials[2 * k + 1] / boundary),
                start);
    }

    @Test
    @Timeout(20)
    void theEdgesOfTheRangesEnd() {
        assertThat(trials(Map.of(), 1, 1, 0, 2)).containsOnly(0, 2);
        assertThat(trials(Map.of(), -1, 1, 1, 2)).containsOnly(1, 2);
        assertThat(trials(Map.of(), 1e200, 1e200, 0.5, 2)[1]).isNaN();
    }

    @Test
    void readsColumnsOfOtherNames() {
        assertThat(factors(model("diffusion", Map.of("choice", "response", "rt", "time")), table("time,response;0.7,1"))
                        .get(0)
                        .observed())
                .containsExactly(1, 0.7);
    }

    @Test
    void refusesWhatItCannotProduce() {
        assertThatThrownBy(() -> factors(model("diffusion"), table("choice,rt;1,0.5;2,0.6")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("is no choice");
        assertThatThrownBy(() -> factors(model("diffusion"), table("choice,rt;0,-0.5")))
                .hasMessageContaining("is no response time");
        assertThatThrownBy(() -> model("diffusion", Map.of("lapse", 0.05))).hasMessageContaining("model.longest");
    }

    @Test
    void namesChoicesInWordsAndTimesInMilliseconds() {
        assertThatThrownBy(() -> factors(model("diffusion"), table("choice,rt;upper,0.5;lower,0.6")))
                .hasMessageContainingAll("'upper' is no choice", "1 or TRUE for the upper boundary");
        Table milliseconds = table("choice,rt;1,512;0,640;1,NA");
        assertThatThrownBy(() -> factors(model("diffusion", Map.of("lapse", 0.05, "longest", 5.0)), milliseconds))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("is 640", "milliseconds");
        assertThat(factors(model("diffusion", Map.of("lapse", 0.05, "longest", 5000.0)), milliseconds))
                .hasSize(3);
    }

    private static double[] trials(Map<String, ?> options, double... theta) {
        return draw(factors(model("diffusion", options), table("choice,rt;1,1")).get(0), DRAWS, theta);
    }
}
