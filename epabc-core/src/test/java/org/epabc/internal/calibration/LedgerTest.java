package org.epabc.internal.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Warning;
import org.epabc.internal.family.StandardNormal;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Ranks of known Gaussian answers: the truth is standard normal, and the answer is {@code N(bias, width^2)}. */
class LedgerTest {
    @ParameterizedTest
    @CsvSource({
        "0.6,1,too high",
        "-0.6,1,too low",
        "0,0.6,too narrow",
        "0,1.7,too wide",
        "0.7,0.5,too high and too narrow",
        "-40,1,too low"
    })
    void namesTheFault(double bias, double width, String finding) {
        Findings findings = ledger(200, bias, width, new SplittableRandom(1)).findings(0);

        assertThat(findings.verdict()).isEqualTo(Verdict.MISCALIBRATED);
        assertThat(findings.answers().get(0).parameters())
                .extracting(Findings.Marginal::finding)
                .containsExactly(finding, "");
        assertThat(findings.message()).contains(finding + " for a.");
    }

    /** 1% of 2,000 is 20, with a standard deviation of 4.4. */
    @Test
    void raisesAFalseAlarmOnceInAHundred() {
        RandomGenerator random = new SplittableRandom(1);
        long alarms = Stream.generate(() -> ledger(50, 0, 1, random).findings(0).verdict())
                .limit(2000)
                .filter(verdict -> verdict != Verdict.CALIBRATED)
                .count();

        assertThat(alarms).isBetween(7L, 36L);
    }

    /** The interval is R's {@code prop.test(90, 100, correct = FALSE)}; the band is {@code qbinom} at 100 and 0.1. */
    @Test
    void statesCoverageWithItsUncertainty() {
        double[] even =
                IntStream.range(0, 100).mapToDouble(i -> (i + 0.5) / 100).toArray();

        Findings.Marginal marginal = new Ranks(even).judge("a", 0.01, Verdict.CALIBRATED);

        assertThat(marginal.coverage().get(2).covered()).isEqualTo(0.9);
        assertThat(marginal.coverage().get(2).low()).isCloseTo(0.82563, within(1e-5));
        assertThat(marginal.coverage().get(2).high()).isCloseTo(0.94477, within(1e-5));
        assertThat(marginal.histogram()).hasSize(10).containsOnly(10);
        assertThat(marginal.histogramBand()).containsExactly(3, 18);
    }

    @Test
    void neverPassesOnFewDataSetsOrManyFailures() {
        assertThat(ledger(1, 0, 1, new SplittableRandom(1)).findings(0).verdict())
                .isEqualTo(Verdict.INCONCLUSIVE);
        assertThat(ledger(49, 0, 1, new SplittableRandom(1)).findings(0).message())
                .contains("at least 50");

        Ledger ledger = ledger(94, 0, 1, new SplittableRandom(1));
        IntStream.range(95, 101).forEach(k -> ledger.failed(new Findings.Failure(k, 0, new double[0], "It broke.")));
        Findings findings = ledger.findings(0);

        assertThat(findings.verdict()).isEqualTo(Verdict.INCONCLUSIVE);
        assertThat(findings.warnings())
                .singleElement()
                .returns("failed-fits", Warning::code)
                .asString()
                .contains("6 of 100", "number 95: It broke.");
    }

    @Test
    void countsTheFitsThatFellShortAndTheirWarnings() {
        Ledger ledger = ledger(58, 0, 1, new SplittableRandom(1));
        ledger.fitted(Status.BUDGET_SPENT, List.of(new Warning("budget-spent", "It ran out.", "Raise it.")));
        ledger.fitted(Status.NOT_CONVERGED, List.of());

        List<Warning> warnings = ledger.findings(0).warnings();

        assertThat(warnings).extracting(Warning::code).containsExactly("short-fits", "budget-spent");
        assertThat(warnings.get(0).message()).startsWith("2 of 60 fits did not converge");
        assertThat(warnings.get(1).message()).startsWith("1 of 60").endsWith("It ran out.");
    }

    private static Ledger ledger(int datasets, double bias, double width, RandomGenerator random) {
        Ledger ledger = new Ledger(List.of("a", "b"));
        for (int k = 0; k < datasets; k++) {
            ledger.fitted(Status.CONVERGED, List.of());
            double rank = StandardNormal.cdf((random.nextGaussian() - bias) / width);
            ledger.ranked("posterior", new double[] {rank, random.nextDouble()});
        }
        return ledger;
    }
}
