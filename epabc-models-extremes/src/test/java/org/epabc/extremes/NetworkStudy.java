package org.epabc.extremes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.epabc.library.EpAbc;
import org.epabc.result.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The coverage of 90% intervals in docs/spatial-extremes.md. It takes minutes, so it runs only when
 * {@code -Dtest=NetworkStudy} names it.
 */
class NetworkStudy {
    private static final int GAUGES = 30;
    private static final int YEARS = 50;
    private static final int NETWORKS = 100;
    private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);
    private static final double Z90 = NORMAL.inverseCumulativeProbability(0.95);

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void pairwise(boolean surfaces) {
        study("brown-resnick-pairwise", surfaces, 0.2);
    }

    /** The summary is {@code binned-madogram}, and the accuracy is that of the guide's learned fits. */
    @Test
    void learned() {
        study("brown-resnick", true, 0.3);
    }

    private static void study(String name, boolean surfaces, double accuracy) {
        double[] truth = {NORMAL.inverseCumulativeProbability(Region.SMOOTHNESS / 2), Math.log(Region.RANGE)};
        Map<String, Integer> counts = new TreeMap<>();
        for (int k = 1; k <= NETWORKS; k++) {
            Region region = Region.of(GAUGES, YEARS, k);
            Map<String, Object> options = new TreeMap<>(surfaces ? Region.SURFACES : Map.of());
            options.put("return-periods", List.of());
            Result result = EpAbc.model(region.model(name, options))
                    .prior("smoothness", "uniform(0, 2)")
                    .prior("range", "lognormal(3, 1)")
                    .accuracy(accuracy)
                    .seed(k)
                    .fit(region.data());
            Result.Posterior plain = Optional.ofNullable(result.refined()).orElse(result.posterior());
            Result.Adjusted adjusted = result.adjusted();
            for (int j = 0; j < truth.length; j++) {
                String parameter = result.parameters().get(j).name();
                counts.merge(
                        parameter + " plugged in", covers(plain.mean(), plain.covariance(), truth, j), Integer::sum);
                counts.merge(
                        parameter,
                        adjusted == null ? 0 : covers(adjusted.mean(), adjusted.covariance(), truth, j),
                        Integer::sum);
            }
            if (surfaces) {
                counts.merge("level", coversLevel(region, result, k), Integer::sum);
            }
            counts.merge(result.status().toString(), 1, Integer::sum);
            result.warnings().forEach(warning -> counts.merge(warning.code(), 1, Integer::sum));
            if (k % 10 == 0) {
                System.out.println(name + (surfaces ? " with surfaces, " : ", ") + k + " networks: " + counts);
            }
        }
        for (String quantity : surfaces ? List.of("smoothness", "range", "level") : List.of("smoothness", "range")) {
            // Within 2.5 binomial standard errors.
            assertThat(Math.abs(counts.get(quantity) - 0.9 * NETWORKS))
                    .as(quantity)
                    .isLessThan(2.5 * Math.sqrt(0.09 * NETWORKS));
        }
    }

    /** The result has only 95% intervals, so the 90% one is made as they are, at the fitted dependence. */
    private static int coversLevel(Region region, Result result, long seed) {
        double[] theta = (result.adjusted() == null
                        ? result.parameters()
                        : result.adjusted().parameters())
                .stream()
                        .mapToDouble(marginal -> marginal.quantiles().get("50"))
                        .toArray();
        double[] band = region.levels(theta, 0.9, seed).at(GAUGES, Region.CENTURY);
        double truth = region.ungauged().fromFrechet(Region.CENTURY);
        return band[0] < truth && truth < band[2] ? 1 : 0;
    }

    private static int covers(double[] mean, double[][] covariance, double[] truth, int j) {
        return Math.abs(mean[j] - truth[j]) < Z90 * Math.sqrt(covariance[j][j]) ? 1 : 0;
    }
}
