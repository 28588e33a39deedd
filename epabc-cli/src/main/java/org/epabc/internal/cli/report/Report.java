package org.epabc.internal.cli.report;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.epabc.internal.cli.output.Json;
import org.epabc.internal.prediction.Plot;
import org.epabc.result.Checks;
import org.jspecify.annotations.Nullable;

/** The three kinds of report. Each takes JSON as text, so that writing one loads no JSON library. */
public final class Report {
    /** More draws than this change no figure visibly. */
    private static final int MOST_DRAWS = 4000;

    /** With many parameters fewer draws are kept, so that the page stays a few megabytes. */
    private static final int MOST_VALUES = 200_000;

    private static final int FEWEST_DRAWS = 500;

    private Report() {}

    /**
     * The report of one run.
     *
     * @param result the text of {@code result.json}
     * @param draws rows of free parameters in natural units
     * @param populations the text that {@link Populations} gives
     * @param checks the text that {@link #checks} gives
     */
    public static String run(String result, double[][] draws, String populations, String checks) {
        return new Page()
                .data("result", result)
                .data("draws", packed(draws))
                .data("populations", populations)
                .data("checks", checks)
                .scripts("run", "verdict", "posterior", "marginals", "pairs", "convergence", "sites", "predictive")
                .scripts("run", "replicates", "coefficients", "groups", "spatial", "surfaces", "main")
                .html();
    }

    /** What the report draws of the checks and {@code result.json} lacks, as JSON. */
    public static String checks(@Nullable Checks checks, List<Plot> plots) {
        if (checks == null) {
            return "null";
        }
        List<Checks.Residuals> rounded = checks.residuals().stream()
                .map(own -> new Checks.Residuals(
                        own.name(),
                        Arrays.stream(own.values())
                                .map(z -> Math.rint(100 * z) / 100)
                                .toArray()))
                .toList();
        return Json.text(Map.of("labels", checks.labels(), "residuals", rounded, "plots", plots));
    }

    /**
     * The report of {@code calibrate}.
     *
     * @param calibration the text of {@code calibration.json}
     */
    public static String calibration(String calibration) {
        return new Page()
                .data("calibration", calibration)
                .scripts("calibration", "answers", "main")
                .html();
    }

    /**
     * The report of {@code compare}.
     *
     * @param comparison the text of {@code comparison.json}
     * @param results each run's {@code result.json}, of which only the posterior's fields and the curves are needed
     * @param draws each run's draws, of which only those of refined runs are needed
     */
    public static String comparison(String comparison, List<String> results, List<double[][]> draws) {
        Page page = new Page().data("comparison", comparison);
        for (int i = 0; i < results.size(); i++) {
            page.data("result-" + i, results.get(i)).data("draws-" + i, packed(draws.get(i)));
        }
        return page.scripts("compare", "evidence", "prediction", "posteriors", "main")
                .html();
    }

    /** A JSON string of the rows' doubles in Base64, which is exact and far quicker to write than decimals. */
    private static String packed(double[][] draws) {
        int columns = draws.length == 0 ? 0 : draws[0].length;
        int fitting = Math.max(FEWEST_DRAWS, MOST_VALUES / Math.max(1, columns));
        int rows = Math.min(draws.length, Math.min(fitting, MOST_DRAWS));
        ByteBuffer bytes = ByteBuffer.allocate(rows * columns * Double.BYTES);
        DoubleBuffer values = bytes.asDoubleBuffer();
        for (int i = 0; i < rows; i++) {
            values.put(draws[(int) ((long) i * draws.length / rows)]);
        }
        return '"' + Base64.getEncoder().encodeToString(bytes.array()) + '"';
    }
}
