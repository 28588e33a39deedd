package org.epabc.bench.process;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.bench.harness.Effort;
import org.epabc.bench.harness.Printout;
import org.epabc.bench.harness.Program;
import org.epabc.bench.harness.Sample;

/**
 * Times one run file under two sets of flags, in turn, as in {@code run.yaml -- --set likelihood=counted}. The flags before
 * the dashes are the first side's, and those after them the second's.
 */
public final class Versus {
    private Versus() {}

    public static void main(String[] arguments) throws IOException {
        List<String> all = List.of(arguments);
        int dashes = all.indexOf("--");
        if (dashes < 1) {
            throw new InputException(
                    "name a run file and the first side's flags, then --, then the second side's flags.");
        }
        List<String> others = Stream.concat(Stream.of(all.get(0)), all.stream().skip(dashes + 1L))
                .toList();
        List<Program.Run> first = new ArrayList<>();
        List<Program.Run> second = new ArrayList<>();
        try (Program program = new Program()) {
            for (int seed = 1; seed <= Effort.rounds(3); seed++) {
                first.add(program.run(all.subList(0, dashes), "--seed", Integer.toString(seed)));
                second.add(program.run(others, "--seed", Integer.toString(seed)));
            }
        }
        Printout table = new Printout("side", "likelihood", "converged", "stated error", "simulations", "seconds");
        addRow(table, "first", first);
        addRow(table, "second", second);
        table.row(
                "second over first",
                "",
                "",
                "",
                simulations(second).over(simulations(first)),
                seconds(second).over(seconds(first)));
        table.print(2);
    }

    private static void addRow(Printout table, String side, List<Program.Run> runs) {
        table.row(
                side,
                runs.get(0).result().required("likelihood").asText(),
                runs.stream().filter(run -> run.status().equals("converged")).count() + " of " + runs.size(),
                Sample.of(runs, Versus::error),
                simulations(runs),
                seconds(runs));
    }

    /** The largest Monte Carlo error of a mean, in posterior standard deviations. */
    private static double error(Program.Run run) {
        JsonNode answer = run.answer();
        return IntStream.range(0, answer.required("mean").size())
                .mapToDouble(j -> answer.at("/monteCarloError/" + j).asDouble(Double.NaN)
                        / Math.sqrt(answer.at("/covariance/" + j + "/" + j).asDouble()))
                .max()
                .orElseThrow();
    }

    private static Sample simulations(List<Program.Run> runs) {
        return Sample.of(runs, run -> (double) run.simulations());
    }

    private static Sample seconds(List<Program.Run> runs) {
        return Sample.of(runs, Program.Run::seconds);
    }
}
