package org.epabc.bench.peers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.epabc.bench.harness.Effort;
import org.epabc.bench.harness.Printout;
import org.epabc.bench.harness.Program;
import org.epabc.bench.harness.Sample;
import org.epabc.bench.harness.Timed;
import org.epabc.internal.cli.output.Digits;

/**
 * Times whole processes that fit the extremal-t by its pairwise likelihood, with sandwich errors: ours, and
 * SpatialExtremes' {@code fitmaxstab}. The arguments are a wide table of maxima and a table of stations with x and y.
 */
public final class Fitmaxstab {
    private static final String RUN_FILE = """
            model: {name: extremal-t-pairwise, return-periods: []}
            prior: {smoothness: "lognormal(0, 1)", range: "lognormal(4, 2)", df: "lognormal(1, 1)"}
            adjust: sites
            """;

    private Fitmaxstab() {}

    public static void main(String[] arguments) throws IOException {
        if (arguments.length != 2) {
            throw new IllegalArgumentException("give a table of maxima and a table of stations");
        }
        List<Program.Run> ours = new ArrayList<>();
        List<Timed> theirs = new ArrayList<>();
        try (Program program = new Program()) {
            Path file = Files.writeString(program.file("run.yaml"), RUN_FILE);
            for (int round = 0; round < Effort.rounds(3); round++) {
                ours.add(program.run(
                        List.of(file.toString()),
                        "--set",
                        "data=" + arguments[0],
                        "--set",
                        "model.stations=" + arguments[1]));
                new Peer("Rscript", "fitmaxstab.R").run(List.of(arguments)).ifPresent(theirs::add);
            }
        }
        Sample seconds = Sample.of(ours, Program.Run::seconds);
        String medians = ours.get(0)
                .result()
                .required("parameters")
                .valueStream()
                .map(parameter ->
                        Digits.significant(parameter.requiredAt("/quantiles/50").asDouble(), 4))
                .collect(Collectors.joining(" "));
        Printout table = new Printout("", "smoothness, range, df", "seconds", "ratio");
        table.row("epabc, " + ours.get(0).status(), medians, seconds, "");
        if (theirs.isEmpty()) {
            System.out.println("The R package SpatialExtremes is not installed, so only epabc is timed.");
        } else {
            Sample peer = Sample.of(theirs, Timed::seconds);
            table.row("fitmaxstab", theirs.get(0).output().strip(), peer, peer.over(seconds));
        }
        table.print(2);
    }
}
