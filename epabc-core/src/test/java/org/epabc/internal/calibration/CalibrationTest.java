package org.epabc.internal.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import org.epabc.api.Table;
import org.epabc.internal.adjustment.Copies;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Epsilon;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.Settings;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class CalibrationTest {
    @Test
    @Tag("sweep")
    void flagsACompositeLikelihoodAndPassesItsAdjustment() {
        Findings findings = calibrate(new Copies(4, true, 99), Settings.Adjustment.SIMULATED, 60, 1);

        assertThat(findings.answers()).extracting(Findings.Answer::name).containsExactly("posterior", "adjusted");
        assertThat(findings.answers().get(0).parameters().get(0).finding()).contains("too narrow");
        assertThat(findings.verdict()).isEqualTo(Verdict.CALIBRATED);
    }

    @Test
    void countsFailuresAndRepeatsAShorterCalibration() {
        Copies model = new Copies(1, false, 0.5);
        Findings findings = calibrate(model, Settings.Adjustment.NONE, 12, 1);
        Findings shorter = calibrate(model, Settings.Adjustment.NONE, 6, 3);

        assertThat(findings.failures())
                .isNotEmpty()
                .hasSize(12 - findings.fitted())
                .allSatisfy(failure -> {
                    assertThat(failure.theta()[0]).isGreaterThan(0.5);
                    assertThat(failure.message()).contains("beyond the limit");
                });
        assertThat(findings.verdict()).isEqualTo(Verdict.INCONCLUSIVE);
        assertThat(ranks(findings)).hasSize(findings.fitted()).startsWith(ranks(shorter));
    }

    @Test
    void saysSoWhenEveryDataSetFails() {
        Copies broken = new Copies(1, true, -99);
        try (Components components = broken.components(1)) {
            Findings findings = Calibration.run(
                    components, Table.ofColumn("y", 1, 2), Settings.builder().build(), 3, Monitor.NONE);

            assertThat(findings.failed()).isEqualTo(3);
            assertThat(findings.message()).contains("No data set could be fitted");
        }
    }

    private static double[] ranks(Findings findings) {
        return findings.answers().get(0).parameters().get(0).ranks();
    }

    private static Findings calibrate(Copies model, Settings.Adjustment adjust, int datasets, int threads) {
        Settings settings = Settings.builder()
                .epsilon(new Epsilon.Fixed(0.2))
                .accuracy(0.2)
                .adjust(adjust)
                .build();
        try (Components components = model.components(threads)) {
            return Calibration.run(components, model.data(16), settings, datasets, Monitor.NONE);
        }
    }
}
