package org.epabc.internal.cli.output;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.epabc.internal.cli.table.Tables;
import org.epabc.result.Checks;

/** The contents of {@code loo.csv} and {@code log-likelihood.npy}, and the checks' fields of {@code result.json}. */
public final class CheckFiles {
    public static final String LOO = "loo.csv";
    public static final String LOG_LIKELIHOOD = "log-likelihood.npy";

    /** The column of {@code loo.csv} that holds the terms. */
    public static final int TERM = 2;

    /** Always the same, so that a reader without NumPy can skip it. */
    private static final int NPY_HEADER = 128;

    private CheckFiles() {}

    static Map<String, Object> fields(Checks checks) {
        Map<String, Object> json = new LinkedHashMap<>();
        Checks.Loo loo = checks.loo();
        if (loo != null) {
            Map<String, Object> totals = Json.fields(loo);
            totals.keySet().removeAll(List.of("pointwise", "paretoK", "reliable", "logLikelihood"));
            totals.put("chunks", loo.pointwise().length);
            totals.put("draws", loo.logLikelihood()[0].length);
            json.put("loo", totals);
        }
        json.put(
                "checks",
                Map.of("columns", checks.columns(), "simulations", checks.simulations(), "tests", checks.tests()));
        return json;
    }

    public static void writeLoo(Checks checks, Checks.Loo loo, Appendable out) throws IOException {
        List<String> header = new ArrayList<>(List.of("label", "row", "elpd", "pareto_k", "reliable"));
        checks.residuals().forEach(residuals -> header.add("residual_" + residuals.name()));
        Tables.writeRow(header, out);
        for (int k = 0; k < checks.rows().length; k++) {
            List<String> cells = new ArrayList<>(List.of(
                    checks.labels().get(k),
                    checks.rows()[k] < 0 ? "" : Integer.toString(checks.rows()[k] + 1),
                    cell(loo.pointwise()[k]),
                    brief(loo.paretoK()[k]),
                    loo.reliable()[k] ? "TRUE" : "FALSE"));
            for (Checks.Residuals residuals : checks.residuals()) {
                cells.add(brief(residuals.values()[k]));
            }
            Tables.writeRow(cells, out);
        }
    }

    /** NumPy's format 1.0, for a matrix of draws by chunks that is stored column by column. */
    public static byte[] logLikelihood(Checks.Loo loo) {
        float[][] byChunk = loo.logLikelihood();
        String header = "{'descr': '<f4', 'fortran_order': True, 'shape': (" + byChunk[0].length + ", " + byChunk.length
                + "), }";
        ByteBuffer bytes = ByteBuffer.allocate(NPY_HEADER + Float.BYTES * byChunk.length * byChunk[0].length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put("\u0093NUMPY\u0001\u0000".getBytes(StandardCharsets.ISO_8859_1));
        int length = NPY_HEADER - bytes.position() - Short.BYTES;
        bytes.putShort((short) length)
                .put((header + " ".repeat(length - header.length() - 1) + "\n").getBytes(StandardCharsets.ISO_8859_1));
        FloatBuffer values = bytes.asFloatBuffer();
        Arrays.stream(byChunk).forEach(values::put);
        return bytes.array();
    }

    private static String brief(double value) {
        return cell(Math.rint(1e4 * value) / 1e4);
    }

    static String cell(double value) {
        return Double.isFinite(value) ? Double.toString(value) : "";
    }
}
