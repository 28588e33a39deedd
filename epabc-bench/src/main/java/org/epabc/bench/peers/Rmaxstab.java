package org.epabc.bench.peers;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.epabc.bench.harness.Effort;
import org.epabc.bench.harness.Printout;
import org.epabc.bench.harness.Region;
import org.epabc.bench.harness.Sample;
import org.epabc.bench.harness.Timed;
import org.epabc.bench.kernel.KernelBenchmark;

/** Times a field and its summary beside the field alone from SpatialExtremes' {@code rmaxstab}, at the same stations. */
public final class Rmaxstab {
    private static final int STATIONS = 79;

    private Rmaxstab() {}

    public static void main(String[] arguments) throws IOException {
        Optional<Timed> peer = new Peer("Rscript", "rmaxstab.R").run(peerArguments());
        Sample oneValue = KernelBenchmark.measure("fieldAndSummary", STATIONS);
        Sample newValues = KernelBenchmark.measure("newParameters", STATIONS);
        Printout table = new Printout("us a field", "one value", "ratio", "a new value each time", "ratio");
        table.row("epabc, with summary", oneValue, "", newValues, "");
        if (peer.isPresent()) {
            List<String> lines = peer.get().output().lines().toList();
            System.out.println("SpatialExtremes " + lines.get(0) + " on " + lines.get(1));
            for (int k = 2; k < lines.size(); k += 2) {
                Sample one = times(lines.get(k));
                Sample fresh = times(lines.get(k + 1));
                String method = lines.get(k).split(" ", 2)[0];
                table.row("rmaxstab, " + method, one, one.over(oneValue), fresh, fresh.over(newValues));
            }
        } else {
            System.out.println("The R package SpatialExtremes is not installed, so only epabc is timed.");
        }
        table.print(1);
    }

    private static List<String> peerArguments() {
        DoubleStream counts = DoubleStream.of(Effort.rounds(5), Effort.isBrief() ? 100 : 4000);
        DoubleStream places = Arrays.stream(Region.rows(STATIONS)).flatMapToDouble(row -> Arrays.stream(row, 1, 3));
        return DoubleStream.concat(counts, places).mapToObj(Double::toString).toList();
    }

    private static Sample times(String line) {
        return new Sample(Arrays.stream(line.strip().split(" ", -1)).skip(1).mapToDouble(Double::parseDouble));
    }
}
