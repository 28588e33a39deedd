package org.epabc.bench.process;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.epabc.bench.harness.Effort;
import org.epabc.bench.harness.Printout;
import org.epabc.bench.harness.Program;
import org.epabc.bench.harness.Sample;
import org.epabc.bench.kernel.KernelBenchmark;
import org.epabc.internal.cli.table.TableFormat;
import org.epabc.internal.cli.table.Tables;

/**
 * Times a run on one thread and on every core, in turn. A max-stable run is also set beside the kernel's
 * benchmark at as many stations. The arguments are those of {@code epabc run}.
 */
public final class Threads {
    /** The kernel is timed in every round, because a shared machine's speed drifts over minutes. */
    private record Round(Program.Run one, Program.Run all, double kernelMicros) {}

    private Threads() {}

    public static void main(String[] arguments) throws IOException {
        int cores = Runtime.getRuntime().availableProcessors();
        List<Round> rounds = new ArrayList<>();
        try (Program program = new Program()) {
            for (int round = 0; round < Effort.rounds(3); round++) {
                Program.Run one = program.run(List.of(arguments), "--threads", "1");
                double kernel = kernelMicros(one);
                rounds.add(
                        new Round(one, program.run(List.of(arguments), "--threads", Integer.toString(cores)), kernel));
            }
        }
        Program.Run first = rounds.get(0).one();
        JsonNode posterior = first.result().required("posterior");
        if (!rounds.stream()
                .allMatch(round -> round.all().result().required("posterior").equals(posterior))) {
            throw new IllegalStateException("the runs gave different answers, so their times cannot be compared");
        }
        Sample serial = Sample.of(rounds, round -> round.one().seconds());
        Sample parallel = Sample.of(rounds, round -> round.all().seconds());
        Printout table = new Printout("status", "simulations", "1 thread, s", cores + " threads, s", "speed-up");
        table.row(first.status(), first.simulations(), serial, parallel, serial.over(parallel));
        table.print(1);
        if (!Double.isNaN(rounds.get(0).kernelMicros())) {
            Sample kernel = Sample.of(rounds, Round::kernelMicros);
            Sample whole = Sample.of(rounds, round -> 1e6 * round.one().seconds() / (double) first.simulations());
            Printout rates = new Printout("kernel, us a field", "1 thread, us a field", "share of its rate");
            rates.row(kernel, whole, kernel.over(whole));
            rates.print(0);
        }
    }

    /** The kernel's time for a field at this run's number of stations, or NaN for a model without one. */
    private static double kernelMicros(Program.Run run) {
        if (!run.result().path("notes").has("simulator")) {
            return Double.NaN;
        }
        String file = run.result().requiredAt("/run/settings/model/stations").asText();
        String model = run.result().requiredAt("/run/settings/model/name").asText();
        int stations = Tables.read(Path.of(file), TableFormat.AUTO).rows();
        return KernelBenchmark.measure("fieldAndSummary", model, stations).median();
    }
}
