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
 * Times a run on one thread and on every core, in turn. A run of {@code schlather} is also set beside the kernel's
 * benchmark at as many stations. The arguments are those of {@code epabc run}.
 */
public final class Threads {
    private Threads() {}

    public static void main(String[] arguments) throws IOException {
        int cores = Runtime.getRuntime().availableProcessors();
        List<Program.Run> one = new ArrayList<>();
        List<Program.Run> all = new ArrayList<>();
        try (Program program = new Program()) {
            for (int round = 0; round < Effort.rounds(3); round++) {
                one.add(program.run(List.of(arguments), "--threads", "1"));
                all.add(program.run(List.of(arguments), "--threads", Integer.toString(cores)));
            }
        }
        Program.Run first = one.get(0);
        JsonNode posterior = first.result().required("posterior");
        if (!all.stream().allMatch(run -> run.result().required("posterior").equals(posterior))) {
            throw new IllegalStateException("the runs gave different answers, so their times cannot be compared");
        }
        Sample serial = Sample.of(one, Program.Run::seconds);
        Sample parallel = Sample.of(all, Program.Run::seconds);
        Printout table = new Printout("status", "simulations", "1 thread, s", cores + " threads, s", "speed-up");
        table.row(first.status(), first.simulations(), serial, parallel, serial.over(parallel));
        table.print(1);
        if (first.result().path("notes").has("kernel")) {
            compareWithKernel(one);
        }
    }

    private static void compareWithKernel(List<Program.Run> runs) throws IOException {
        String file =
                runs.get(0).result().requiredAt("/run/settings/model/stations").asText();
        int stations = Tables.read(Path.of(file), TableFormat.AUTO).rows();
        Sample kernel = KernelBenchmark.measure("fieldAndSummary", stations);
        Sample whole = Sample.of(runs, run -> 1e6 * run.seconds() / (double) run.simulations());
        Printout table = new Printout("stations", "kernel, us a field", "1 thread, us a field", "share of its rate");
        table.row(stations, kernel, whole, kernel.over(whole));
        table.print(0);
    }
}
