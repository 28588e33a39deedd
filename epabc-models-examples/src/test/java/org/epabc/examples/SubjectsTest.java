package org.epabc.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epabc.examples.Examples.model;
import static org.epabc.examples.Examples.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.epabc.api.Table;
import org.epabc.library.EpAbc;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;

/** Each subject's fastest trials put a wall in the likelihood, which EP meets on its way from the prior. */
class SubjectsTest {
    private static final int SUBJECTS = 12;
    private static final int TRIALS = 250;

    @Test
    void aStudyWithAWallForEachSubjectSettlesAtTheTruth() {
        double[] logTimes = IntStream.range(0, SUBJECTS)
                .mapToDouble(s -> -1.2 + 0.07 * (5 * s % SUBJECTS))
                .toArray();
        List<List<String>> rows = new ArrayList<>();
        for (int s = 0; s < SUBJECTS; s++) {
            Table trials = simulate(
                    model("diffusion"),
                    TRIALS,
                    s,
                    0.2 + 0.05 * s,
                    2 * Math.exp(0.04 * (s - 5.5)),
                    0.5,
                    Math.exp(logTimes[s]));
            for (int t = 0; t < TRIALS; t++) {
                rows.add(List.of("s" + s, Double.toString(Math.sin(s + t)), trials.text(t, 0), trials.text(t, 1)));
            }
        }
        Table data = Table.ofText(
                "trials.csv",
                List.of("subject", "x", "choice", "rt"),
                rows,
                IntStream.range(2, 2 + rows.size()).toArray());

        Result result = EpAbc.model(model("diffusion", Map.of("lapse", 0.05, "longest", 12.0)))
                .prior("drift", varying("normal(0, 2)"))
                .prior(
                        "boundary",
                        Map.of(
                                "formula",
                                "1 + x + (1 | subject)",
                                "intercept",
                                "normal(0.5, 0.5)",
                                "slopes",
                                "normal(0, 0.3)",
                                "sd",
                                "halfnormal(0.5)"))
                .prior("start", "fixed(0.5)")
                .prior("nondecision", varying("normal(-1, 0.5)"))
                .likelihood("known")
                .accuracy(0.3)
                .fit(data);

        assertThat(result.status()).as("%s", result.warnings()).isEqualTo(Status.CONVERGED);
        assertNear(result.parameter("boundary.intercept"), Math.log(2), 0.08);
        assertNear(result.parameter("boundary.x"), 0, 0.02);
        assertNear(result.parameter("nondecision.intercept"), StatUtils.mean(logTimes), 0.12);
    }

    private static Map<String, String> varying(String intercept) {
        return Map.of("formula", "1 + (1 | subject)", "intercept", intercept, "sd", "halfnormal(0.5)");
    }

    private static void assertNear(Result.Marginal found, double truth, double widest) {
        assertThat(found.sd()).as(found.name()).isLessThan(widest);
        assertThat(found.mean()).as(found.name()).isCloseTo(truth, within(4 * found.sd()));
    }
}
