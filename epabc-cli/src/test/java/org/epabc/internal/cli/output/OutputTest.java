package org.epabc.internal.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.epabc.result.Progress;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutputTest {
    private final StringWriter err = new StringWriter();
    private final AtomicLong nanos = new AtomicLong();

    @ParameterizedTest
    @CsvSource({
        "852.4137, 7.9, 852.41",
        "1.23456e-13, 2e-15, 1.2346e-13",
        "1000000123.456, 20, 1000000123.5",
        "1.23456e9, 3e7, 1.2346e9",
        "0.000312345, 50, 0.000312",
        "-0.99996, 0.01, -1.000",
        "12345.6, 4000, 12350",
        "0, 1, 0",
        "Infinity, Infinity, inf",
        "2.5, NaN, 2.50"
    })
    void digitsFollowTheSpreadAtAnyScale(double value, double spread, String shown) {
        assertThat(Digits.against(value, spread)).isEqualTo(shown);
    }

    @ParameterizedTest
    @CsvSource({"0.2, 0.2", "10, 10", "1000, 1000", "1e-12, 1e-12", "0.123456, 0.1235", "2.5e10, 2.5e10"})
    void briefNumbersDropTrailingZeros(double value, String shown) {
        assertThat(Digits.brief(value, 4)).isEqualTo(shown);
    }

    @Test
    void jsonHasNullForNaNAndAFixedOrder() {
        record Point(double[] x, String absent, Map<String, Object> more) {}
        Point point = new Point(new double[] {0.1, Double.NaN}, null, Map.of("b", "\"", "a", List.of(), "c", true));
        assertThat(Json.text(point))
                .isEqualToIgnoringWhitespace("{\"x\":[0.1,null],\"more\":{\"a\":[],\"b\":\"\\\"\",\"c\":true}}");
    }

    @Test
    void theTableSaysWhichAnswerItShows() {
        Result.Posterior moments = new Result.Posterior(new double[] {0}, new double[][] {{1}}, new double[] {0.05});
        Result.Adjusted adjusted = new Result.Adjusted("sites", moments.mean(), moments.covariance(), marginal(7.77));

        assertThat(PosteriorTable.of(result(moments, null, null)))
                .contains("EP's approximation", "unadjusted", "1.11", "0.050 posterior sd");
        assertThat(PosteriorTable.of(result(moments, moments, null))).startsWith("Refined posterior");
        assertThat(PosteriorTable.of(result(moments, moments, adjusted)))
                .startsWith("Adjusted posterior")
                .contains("7.77")
                .doesNotContain("1.11");
    }

    @Test
    void aTerminalGetsOneLineWithTheTimeLeftWhichIsWipedAtTheEnd() {
        ProgressDisplay display = new ProgressDisplay(new PrintWriter(err), true, null, nanos::get);
        nanos.set(5_000_000_000L);
        display.show(new Progress("fitting", 2, 500, 4000, 0.25));
        err.getBuffer().setLength(0);
        nanos.set(10_000_000_000L);
        display.show(new Progress("fitting", 2, 1000, 4000, 0.25));
        assertThat(err.toString())
                .isEqualTo("\r[###-----------] 30 s left, fitting, pass 2, error 0.25, 1000 simulations");

        display.clear();
        assertThat(err.toString()).matches("\r.*\r {73}\r");
    }

    @Test
    void aPipeGetsAFewPlainLinesAndTheBudgetCapsTheTimeLeft() {
        ProgressDisplay display = new ProgressDisplay(new PrintWriter(err), false, Duration.ofHours(1), nanos::get);
        for (int second = 0; second < 3600; second++) {
            nanos.set(second * 1_000_000_000L);
            display.show(new Progress("fitting", 1, second, 1_000_000, Double.NaN));
        }
        assertThat(err.toString().lines().toList())
                .hasSizeBetween(10, 50)
                .startsWith("2.0 s: fitting, pass 1, 2 simulations")
                .contains("8.0 s: fitting, pass 1, 8 simulations, about 59 min 52 s left");
    }

    @Test
    void theTimeLeftWaitsUntilTheGuessHoldsStill() {
        TimeLeft left = new TimeLeft(Double.POSITIVE_INFINITY);
        for (int second = 1; second < 30; second++) {
            long guess = second < 20 ? (second / 3 % 2 == 0 ? 3000 : 20_000) : 10_000;
            left.observe(new Progress("fitting", 1, 100L * second, guess, Double.NaN), second);
            assertThat(left.seconds().orElse(0)).as("at %d s", second).isEqualTo(second < 25 ? 0 : 100 - second);
        }
    }

    @Test
    void noTimeLeftIsGuessedWhileNothingIsSimulated() {
        TimeLeft left = new TimeLeft(Double.POSITIVE_INFINITY);
        for (int second = 1; second < 1200; second++) {
            left.observe(new Progress("training", 0, 100L * Math.min(second, 600), 100_000, Double.NaN), second);
            if (second == 600 || second > 700) {
                assertThat(left.seconds().isPresent()).as("at %d s", second).isEqualTo(second == 600);
            }
        }
    }

    private static List<Result.Marginal> marginal(double sd) {
        return List.of(new Result.Marginal("a", "identity", 0, sd, Map.of()));
    }

    private static Result result(Result.Posterior ep, Result.Posterior refined, Result.Adjusted adjusted) {
        Result.Evidence evidence = new Result.Evidence(-3, 0.1, true, "");
        return new Result(
                Status.CONVERGED,
                marginal(1.11),
                ep,
                refined,
                null,
                adjusted,
                evidence,
                0.2,
                3,
                1000,
                List.of(),
                new double[0][],
                null,
                Map.of());
    }
}
