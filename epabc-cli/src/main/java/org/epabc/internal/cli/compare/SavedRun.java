package org.epabc.internal.cli.compare;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.epabc.api.InputException;
import org.epabc.internal.cli.output.CheckFiles;
import org.epabc.internal.numerics.Vectors;

/**
 * A run as its output folder holds it.
 *
 * @param name the folder as the user wrote it
 * @param file its {@code result.json}
 */
public record SavedRun(String name, Path file, JsonNode result) {
    private static final int FORMAT = 1;
    private static final ObjectMapper JSON = new ObjectMapper();

    /** Reads an output folder, or a {@code result.json} named directly. */
    public static SavedRun read(Path path) {
        Path file = Files.isDirectory(path) ? path.resolve("result.json") : path;
        if (!Files.exists(file)) {
            throw new InputException(file + " does not exist. Name the output folder of a finished 'epabc run'.");
        }
        try {
            JsonNode result = JSON.readTree(file.toFile());
            if (result.path("format").asInt() > FORMAT) {
                throw new InputException(
                        file + " has format " + result.path("format").asInt()
                                + ", which this epabc is too old to read. Compare with the version that wrote it.");
            }
            if (!isResult(result)) {
                throw notAResult(file);
            }
            return new SavedRun(path.toString(), file, result);
        } catch (JsonProcessingException e) {
            throw notAResult(file);
        } catch (IOException e) {
            throw new InputException("Cannot read " + e.getMessage() + ".", e);
        }
    }

    /** Whether a folder holds a result in which some parameter varies by group. */
    public static boolean hasGroups(Path folder) {
        return has(folder, "groups");
    }

    public static boolean hasForecast(Path folder) {
        return has(folder, "forecast");
    }

    private static boolean has(Path folder, String field) {
        try {
            return read(folder).result().has(field);
        } catch (InputException noResult) {
            return false;
        }
    }

    /** Whether a folder holds a result with return levels. */
    public static boolean hasReturnLevels(Path folder) {
        try {
            return read(folder).result().at("/notes/risk/returnLevels").isArray();
        } catch (InputException noResult) {
            return false;
        }
    }

    /** The run file that repeats the run, as JSON, which is also YAML. */
    public String runFile() {
        return settings().toString();
    }

    /** The posterior's draws by name: of the shared parameters, or of the groups' own values. */
    public Map<String, double[]> columns(boolean ofGroups) {
        JsonNode marginals = result.path(ofGroups ? "groups" : "parameters");
        double[][] rows =
                marginals.isEmpty() ? new double[0][] : rows(ofGroups ? "groups.csv" : "draws.csv", marginals.size());
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (int j = 0; j < marginals.size(); j++) {
            int column = j;
            columns.put(
                    marginals.path(j).path("name").asText(),
                    Arrays.stream(rows).mapToDouble(row -> row[column]).toArray());
        }
        return columns;
    }

    /** The name as a sentence needs it. */
    String quoted() {
        return "'" + name + "'";
    }

    /** The run's title, or else the name of its script, its model, or the trained likelihood that stood in for that. */
    String model() {
        if (settings().has("title")) {
            return settings().path("title").asText();
        }
        JsonNode script = settings().at("/model/script");
        if (script.isTextual()) {
            return fileName(script);
        }
        JsonNode trained = settings().path("trained");
        return settings().has("model") || !trained.isTextual()
                ? settings().path("model").path("name").asText("")
                : "trained: " + fileName(trained);
    }

    private static String fileName(JsonNode path) {
        return path.asText().replaceFirst("(?s).*[/\\\\]", "");
    }

    public String status() {
        return result.path("status").asText();
    }

    boolean isRefined() {
        return result.hasNonNull("refined");
    }

    boolean isComposite() {
        return result.path("composite").asBoolean();
    }

    double logEvidence() {
        return number("logEvidence");
    }

    double logEvidenceError() {
        return number("logEvidenceError");
    }

    /** A result of the first release does not name its method, and counted unless nothing was simulated. */
    boolean isCounted() {
        return result.path("likelihood")
                .asText(Double.isNaN(epsilon()) ? "known" : "counted")
                .equals("counted");
    }

    /** A number under {@code loo}; NaN if there is none. */
    double loo(String field) {
        return result.path("loo").path(field).isNumber()
                ? result.path("loo").path(field).doubleValue()
                : Double.NaN;
    }

    /** Empty where the result has no {@code loo}. */
    String looKind() {
        return result.at("/loo/kind").asText();
    }

    double[] looTerms() {
        return table(CheckFiles.LOO, "the comparison needs its terms", rows -> {
            double[] terms = rows.mapToDouble(row -> Double.parseDouble(row.get(CheckFiles.TERM)))
                    .toArray();
            if (terms.length != loo("chunks") || !(Math.abs(Vectors.sum(terms) - loo("elpd")) < 1e-3)) {
                throw new IllegalArgumentException("its terms are not those of the result");
            }
            return terms;
        });
    }

    boolean hasCriterion() {
        return isComposite()
                && status().equals("converged")
                && result.at("/notes/clic/value").isNumber();
    }

    /** A field of the composite likelihood information criterion. */
    double criterion(String field) {
        return result.at("/notes/clic").path(field).asDouble(Double.NaN);
    }

    /** A digest of the values that the margins gave, or nothing where the model has no margins. */
    String margins() {
        return result.at("/notes/margins/digest").asText();
    }

    String observations() {
        return result.path("observations").asText();
    }

    /** NaN if nothing was simulated. */
    double epsilon() {
        return number("epsilon");
    }

    String norm() {
        return settings().path("norm").asText("euclidean");
    }

    JsonNode summaryScales() {
        return result.path("diagnostics").path("summaryScales");
    }

    /** Whether every site is known to have a summary of one number, for which all norms agree. */
    boolean hasScalarSummaries() {
        JsonNode sites = result.path("diagnostics").path("sites");
        return !sites.isEmpty()
                && sites.valueStream().allMatch(site -> site.path("predictive").size() == 1);
    }

    /** The codes of the run's own warnings. */
    List<String> warningCodes() {
        return result.path("warningDetails")
                .valueStream()
                .map(warning -> warning.path("code").asText())
                .distinct()
                .toList();
    }

    /** The result without its sites and passes, which can be many and which a comparison does not draw. */
    String posteriorJson() {
        ObjectNode kept = JSON.createObjectNode();
        for (String field : List.of("parameters", "posterior", "refined", "refinement", "adjusted", "checks")) {
            kept.set(field, result.get(field));
        }
        ObjectNode diagnostics = kept.putObject("diagnostics");
        for (String field : List.of("densities", "curves")) {
            diagnostics.set(field, result.path("diagnostics").get(field));
        }
        return kept.toString();
    }

    /** The draws of a refined posterior, whose shape nothing else records. Other runs give none. */
    double[][] refinedDraws() {
        return isRefined() ? rows("draws.csv", result.path("parameters").size()) : new double[0][];
    }

    /** Without the derived quantities, which follow the parameters. */
    private double[][] rows(String name, int columns) {
        int derived = name.equals("draws.csv") ? result.path("derived").size() : 0;
        return table(name, "the posterior is drawn from it", records -> {
            double[][] rows = records.map(row -> Arrays.copyOf(draw(row, columns + derived), columns))
                    .toArray(double[][]::new);
            if (rows.length == 0) {
                throw new IllegalArgumentException("it has no rows");
            }
            return rows;
        });
    }

    /** Reads the rows of one of the run's tables, without its header. */
    private <T> T table(String name, String need, Function<Stream<CSVRecord>, T> reader) {
        Path table = file.resolveSibling(name);
        try (Reader text = Files.newBufferedReader(table)) {
            return reader.apply(CSVFormat.DEFAULT.parse(text).stream().skip(1));
        } catch (IOException | UncheckedIOException | IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new InputException(
                    table + " is missing or damaged, and " + need + ". Write it again with 'epabc run --resume'.", e);
        }
    }

    private static double[] draw(CSVRecord row, int columns) {
        if (row.size() != columns) {
            throw new IllegalArgumentException("row " + row.getRecordNumber() + " has " + row.size() + " cells");
        }
        return row.stream().mapToDouble(Double::parseDouble).toArray();
    }

    private JsonNode settings() {
        return result.path("run").path("settings");
    }

    private double number(String field) {
        return result.path(field).isNumber() ? result.path(field).doubleValue() : Double.NaN;
    }

    private static boolean isResult(JsonNode result) {
        JsonNode parameters = result.path("parameters");
        return result.path("format").asInt() == FORMAT
                && result.path("status").isTextual()
                && result.path("observations").isTextual()
                && !parameters.isEmpty()
                && parameters
                        .valueStream()
                        .allMatch(marginal -> marginal.path("quantiles").isObject())
                && result.path("posterior").path("mean").size() == parameters.size()
                && result.path("posterior").path("covariance").size() == parameters.size();
    }

    private static InputException notAResult(Path file) {
        return new InputException(
                file + " is not a result of epabc, or is damaged. Name the output folder of a finished 'epabc run'.");
    }
}
