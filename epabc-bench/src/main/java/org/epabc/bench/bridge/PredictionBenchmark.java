package org.epabc.bench.bridge;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import org.epabc.bench.harness.Effort;
import org.epabc.bench.harness.Printout;
import org.epabc.bench.harness.Program;
import org.epabc.bench.harness.Sample;
import org.epabc.bench.harness.Timed;

/**
 * Takes the CPU time of {@code epabc simulate --from} for 60,000 rows of a vectorised script, in Java and Python together.
 * Beside it stands start-up, which is the same command for a table of three rows. The argument is the Python to use.
 */
public final class PredictionBenchmark {
    private static final int ROWS = 600;
    private static final int DATASETS = 100;
    private static final int FELL_SHORT = 3;
    private static final Pattern TIME = Pattern.compile("(\\d+)m([\\d.]+)s");

    private static final List<Case> CASES = List.of(
            new Case("a covariate", "factor: conditional, covariates: [x]", "covariates", "'normal(0, 1)'"),
            new Case(
                    "a formula",
                    "factor: iid",
                    "",
                    "{formula: 1 + x, intercept: 'normal(0, 1)', slopes: 'normal(0, 1)'}"),
            new Case("a Markov series", "factor: markov", "previous", "'normal(0, 0.3)'"));

    /** @param given the argument that the script multiplies its parameter with, if any */
    private record Case(String name, String options, String given, String prior) {
        String script() {
            String mean = "theta['effect']" + (given.isEmpty() ? "" : " * " + given + "[:, 0]");
            return "def simulate(theta, n, rng, " + given + "):\n    return rng.normal(" + mean + ", 1)\n";
        }
    }

    private PredictionBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        String python = arguments.length > 0 ? arguments[0] : "python3";
        Printout table = new Printout("rows depend on", "start-up, CPU s", "60,000 rows, CPU s", "added");
        try (Program program = new Program()) {
            Files.writeString(program.file("data.csv"), data(ROWS));
            Path few = Files.writeString(program.file("few.csv"), data(3));
            for (Case each : CASES) {
                String run = fit(program, each, python).toString();
                List<double[]> rounds = new ArrayList<>();
                for (int round = 0; round < Effort.rounds(9); round++) {
                    rounds.add(new double[] {
                        cpu(program.command("simulate", "--from", run, "--like", few.toString())),
                        cpu(program.command("simulate", "--from", run, "--datasets", Integer.toString(DATASETS)))
                    });
                }
                table.row(
                        each.name(),
                        Sample.of(rounds, times -> times[0]),
                        Sample.of(rounds, times -> times[1]),
                        Sample.of(rounds, times -> times[1] - times[0]));
            }
        }
        table.print(1);
    }

    private static String data(int rows) {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder text = new StringBuilder("x,y\n");
        for (int row = 0; row < rows; row++) {
            text.append(random.nextGaussian() + "," + random.nextGaussian() + "\n");
        }
        return text.toString();
    }

    private static Path fit(Program program, Case each, String python) throws IOException {
        Files.writeString(program.file("model.py"), each.script());
        Path run = Files.writeString(
                program.file("run.yaml"),
                "model: {name: external, script: model.py, interpreter: '" + python + "', vectorised: true, column: y,"
                        + " parameters: {effect: real}, " + each.options() + "}\ndata: data.csv\naccuracy: 0.5\n"
                        + "prior: {effect: " + each.prior() + "}\n");
        Timed.run(program.command("run", run.toString(), "--force", "--threads", "1"), FELL_SHORT);
        return program.file("run");
    }

    /** The shell's {@code times} counts every process that has been waited for. */
    private static double cpu(ProcessBuilder command) {
        command.command().addAll(0, Arrays.asList("sh", "-c", "\"$@\" >/dev/null && times", "sh"));
        return TIME.matcher(Timed.run(command).output())
                .results()
                .mapToDouble(time -> 60 * Double.parseDouble(time.group(1)) + Double.parseDouble(time.group(2)))
                .sum();
    }
}
