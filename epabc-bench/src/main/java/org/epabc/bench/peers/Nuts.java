package org.epabc.bench.peers;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.epabc.api.InputException;
import org.epabc.bench.harness.Effort;
import org.epabc.bench.harness.Metered;
import org.epabc.bench.harness.Printout;
import org.epabc.bench.harness.Program;
import org.epabc.bench.harness.Timed;
import org.epabc.internal.cli.output.Digits;

/**
 * Takes the CPU time of a drift-diffusion study with formulas, beside numpyro's NUTS on the exact likelihood. NUTS is
 * timed without its start and its compilation, and epabc as a whole process.
 */
public final class Nuts {
    private static final int WARM_UP = 300;
    private static final int EFFECTIVE_SAMPLE_SIZE = 400;
    private static final int MOST_SECONDS = 280;

    /** {@code nuts.py} states the same model. */
    private static final String STUDY = """
            model: {name: diffusion, lapse: 0.05, longest: 5}
            data: data.csv
            prior:
              drift:
                formula: 1 + conflict + (1 + conflict | subject)
                intercept: normal(0, 2)
                slopes: normal(0, 1)
                sd: halfnormal(1)
              boundary:
                formula: 1 + theta + (1 | subject)
                intercept: normal(0.5, 0.5)
                slopes: normal(0, 0.3)
                sd: halfnormal(0.5)
              start: fixed(0.5)
              nondecision:
                formula: 1 + (1 | subject)
                intercept: normal(-1, 0.5)
                sd: halfnormal(0.5)
            """;

    private Nuts() {}

    /** The arguments: the data; optionally the Python to use; and optionally the likelihoods, by default both. */
    public static void main(String[] arguments) throws IOException {
        if (arguments.length == 0) {
            throw new InputException("name a CSV file with the columns subject, conflict (high in the first row, and"
                    + " high or low in the rest), theta, choice and rt.");
        }
        List<String> likelihoods =
                arguments.length > 2 ? List.of(arguments).subList(2, arguments.length) : List.of("known", "learned");
        Map<String, Metered> ours = fit(Path.of(arguments[0]), likelihoods);
        Optional<JsonNode> theirs = sample(arguments.length > 1 ? arguments[1] : "python3", arguments[0]);

        Printout table = new Printout("method", "status", "CPU seconds", "NUTS over it", "furthest mean, in sds");
        ours.forEach((likelihood, fit) -> table.row(
                "epabc, " + likelihood,
                fit.run().status(),
                Digits.significant(fit.cpuSeconds(), 3),
                theirs.map(nuts -> Digits.significant(seconds(nuts) / fit.cpuSeconds(), 3))
                        .orElse(""),
                theirs.map(nuts -> Digits.significant(furthestMean(fit.run(), nuts), 2))
                        .orElse("")));
        theirs.ifPresentOrElse(
                nuts -> table.row(
                        "NUTS, numpyro " + nuts.required("version").asText(),
                        status(nuts),
                        Digits.significant(seconds(nuts), 3)),
                () -> table.row("NUTS", "not installed"));
        table.print(2);
    }

    private static Map<String, Metered> fit(Path data, List<String> likelihoods) throws IOException {
        Map<String, Metered> fits = new LinkedHashMap<>();
        try (Program program = new Program()) {
            Files.copy(data, program.file("data.csv"));
            String run = Files.writeString(
                            program.file("run.yaml"), STUDY + (Effort.isBrief() ? "accuracy: 0.5\n" : ""))
                    .toString();
            for (String likelihood : likelihoods) {
                ProcessBuilder command =
                        program.command("run", run, "--set", "likelihood=" + likelihood, "--threads", "1");
                fits.put(likelihood, Metered.run(program, command));
            }
        }
        return fits;
    }

    private static Optional<JsonNode> sample(String python, String data) throws IOException {
        int warmUp = Effort.isBrief() ? 0 : WARM_UP;
        int seconds = Effort.isBrief() ? 0 : MOST_SECONDS;
        Optional<Timed> run = new Peer(python, "nuts.py")
                .run(List.of(
                        data,
                        Integer.toString(warmUp),
                        Integer.toString(EFFECTIVE_SAMPLE_SIZE),
                        Integer.toString(seconds)));
        return run.isEmpty()
                ? Optional.empty()
                : Optional.of(new ObjectMapper().readTree(run.get().output()));
    }

    private static double seconds(JsonNode nuts) {
        return nuts.required("seconds").asDouble();
    }

    private static String status(JsonNode nuts) {
        long size = nuts.required("effectiveSampleSize").asLong();
        return (size < EFFECTIVE_SAMPLE_SIZE ? "stopped early, " : "") + "ESS " + size + ", "
                + Digits.count(nuts.required("gradients").asLong()) + " gradients";
    }

    /** The largest distance between the two means of a shared parameter, in NUTS's standard deviations. */
    private static double furthestMean(Program.Run ours, JsonNode nuts) {
        return ours.result()
                .required("parameters")
                .valueStream()
                .mapToDouble(marginal -> {
                    JsonNode theirs = nuts.required("parameters")
                            .path(marginal.required("name").asText());
                    double difference = marginal.required("mean").asDouble()
                            - theirs.path("mean").asDouble(Double.NaN);
                    return Math.abs(difference) / theirs.path("sd").asDouble(Double.NaN);
                })
                .max()
                .orElse(Double.NaN);
    }
}
