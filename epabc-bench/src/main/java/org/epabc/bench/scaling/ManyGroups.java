package org.epabc.bench.scaling;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Locale;
import java.util.random.RandomGenerator;
import org.epabc.bench.harness.Effort;
import org.epabc.bench.harness.Metered;
import org.epabc.bench.harness.Printout;
import org.epabc.bench.harness.Program;
import org.epabc.internal.cli.output.Digits;
import org.epabc.internal.random.Streams;

/** CPU time and peak memory of whole runs of a formula with an intercept for each group, for ten times the groups. */
public final class ManyGroups {
    private static final int ROWS_IN_GROUP = 5;

    private static final String RUN = """
            model: {name: normal, column: y}
            data: data.csv
            likelihood: known
            prior:
              mean:
                formula: 1 + x + (1 | g)
                intercept: normal(0, 5)
                slopes: normal(0, 2)
                sd: halfnormal(2)
              sd: lognormal(0, 1)
            """;

    private ManyGroups() {}

    public static void main(String[] arguments) throws IOException {
        int fewer = Effort.isBrief() ? 10 : 1000;
        Printout table = new Printout("groups", "status", "passes", "CPU seconds", "peak MB");
        try (Program program = new Program()) {
            Metered small = measure(program, fewer, table);
            Metered large = measure(program, 10 * fewer, table);
            table.row(
                    "ratio",
                    "",
                    "",
                    Digits.significant(large.cpuSeconds() / small.cpuSeconds(), 3),
                    Digits.significant(large.peakMegabytes() / small.peakMegabytes(), 3));
        }
        table.print(2);
    }

    private static Metered measure(Program program, int groups, Printout table) throws IOException {
        Files.writeString(program.file("data.csv"), data(groups));
        String run = Files.writeString(program.file("run.yaml"), RUN).toString();
        Metered fit = Metered.run(program, program.command("run", run, "--threads", "1"));
        // The larger run takes minutes, so the smaller one's figures do not wait for the table.
        System.out.printf(
                Locale.ROOT, "%d groups: %.1f CPU seconds, %.0f MB%n", groups, fit.cpuSeconds(), fit.peakMegabytes());
        table.row(
                Digits.count(groups),
                fit.run().status(),
                fit.run().result().required("passes"),
                Digits.significant(fit.cpuSeconds(), 3),
                Math.round(fit.peakMegabytes()));
        return fit;
    }

    /** {@code y = 1 + x / 2 + effect + noise}, where x, the group's effect and the noise are standard normal. */
    private static String data(int groups) {
        RandomGenerator random = Streams.open(1);
        StringBuilder text = new StringBuilder("g,x,y\n");
        for (int group = 0; group < groups; group++) {
            double effect = random.nextGaussian();
            for (int row = 0; row < ROWS_IN_GROUP; row++) {
                double x = random.nextGaussian();
                double y = 1 + x / 2 + effect + random.nextGaussian();
                text.append(String.format(Locale.ROOT, "g%d,%.4f,%.4f\n", group, x, y));
            }
        }
        return text.toString();
    }
}
