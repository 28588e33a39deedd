package org.epabc.bench.peers;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.bench.harness.Effort;
import org.epabc.bench.harness.Printout;
import org.epabc.bench.harness.Program;
import org.epabc.internal.cli.output.Digits;

/**
 * Fits one whole series by epabc and by sbi's neural posterior, and gives the CPU time of each whole process and its true
 * error. The arguments are a run file with a vectorised Python script and a table whose last column is the series; the
 * known means and the known sds on the working scale, with commas; and each number of series that the peer is to simulate.
 */
public final class SbiSeries {
    private SbiSeries() {}

    public static void main(String[] arguments) throws IOException {
        if (arguments.length < 4) {
            throw new InputException(
                    "name a run file, the known means, the known sds, and the peer's number of series.");
        }
        double[] means = NormalFit.numbers(arguments[1].replace(',', ' '));
        double[] sds = NormalFit.numbers(arguments[2].replace(',', ' '));
        Program.Run run;
        try (Program program = new Program()) {
            run = program.metered(
                    program.command("run", arguments[0], "--set", "accuracy=" + (Effort.isBrief() ? 1 : 0.1)));
        }
        Printout table =
                new Printout("", "simulated rows", "CPU seconds", "worst mean, in sds", "worst sd, as a log ratio");
        double[] ours = new double[2 * means.length + 1];
        for (int j = 0; j < means.length; j++) {
            ours[j] = run.answer().requiredAt("/mean/" + j).asDouble();
            ours[means.length + j] = Math.sqrt(
                    run.answer().requiredAt("/covariance/" + j + "/" + j).asDouble());
        }
        ours[ours.length - 1] = run.seconds();
        addRow(table, "epabc", run.simulations(), ours, means, sds);

        JsonNode settings = run.result().requiredAt("/run/settings");
        List<String> series = Files.readAllLines(
                        Path.of(settings.required("data").asText()))
                .stream()
                .skip(1)
                .map(line -> line.substring(line.lastIndexOf(',') + 1))
                .toList();
        for (String count : Arrays.copyOfRange(arguments, 3, arguments.length)) {
            List<String> given = new ArrayList<>(
                    List.of(settings.requiredAt("/model/script").asText(), "1", count, String.join(",", series)));
            run.result()
                    .required("parameters")
                    .findValuesAsText("name")
                    .forEach(name -> given.add(name + "="
                            + settings.required("prior").required(name).asText()));
            new Peer("python3", "neural_posterior.py")
                    .run(given)
                    .ifPresentOrElse(
                            timed -> addRow(
                                    table,
                                    "sbi",
                                    Long.parseLong(count) * series.size(),
                                    NormalFit.numbers(timed.output()),
                                    means,
                                    sds),
                            () -> System.out.println(
                                    "The Python package sbi is not installed, so only epabc is timed."));
        }
        table.print(1);
    }

    /** {@code found} has the means, the sds and the seconds. */
    private static void addRow(Printout table, String name, long rows, double[] found, double[] means, double[] sds) {
        table.row(
                name,
                Digits.count(rows),
                Digits.significant(found[found.length - 1], 3),
                worst(IntStream.range(0, means.length)
                        .mapToDouble(j -> (found[j] - means[j]) / sds[j])
                        .toArray()),
                worst(IntStream.range(0, sds.length)
                        .mapToDouble(j -> Math.log(found[sds.length + j] / sds[j]))
                        .toArray()));
    }

    private static String worst(double[] errors) {
        return Digits.significant(Arrays.stream(errors).map(Math::abs).max().orElseThrow(), 2);
    }
}
