package org.epabc.bench.peers;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.epabc.api.Factor;
import org.epabc.bench.harness.Effort;
import org.epabc.bench.harness.Printout;
import org.epabc.bench.harness.Region;
import org.epabc.bench.harness.Sample;
import org.epabc.bench.harness.Timed;
import org.epabc.bench.kernel.KernelBenchmark;
import org.epabc.bench.kernel.Setting;
import org.epabc.internal.cli.output.Digits;
import org.epabc.internal.random.Streams;

/**
 * Times a field and its summary beside the field alone from SpatialExtremes' {@code rmaxstab}, at the same stations, and
 * tests whether the summaries of its exact fields have the law of ours. The arguments name processes; by default, all.
 */
public final class Rmaxstab {
    private static final int STATIONS = 79;

    private Rmaxstab() {}

    public static void main(String[] arguments) throws IOException {
        List<Setting> settings = arguments.length == 0
                ? Setting.ALL
                : Arrays.stream(arguments).map(Setting::of).toList();
        for (Setting setting : settings) {
            compare(setting);
        }
    }

    private static void compare(Setting setting) throws IOException {
        Optional<Timed> peer = new Peer("Rscript", "rmaxstab.R").run(peerArguments(setting));
        Sample oneValue = KernelBenchmark.measure("fieldAndSummary", setting.process(), STATIONS);
        Sample newValues = KernelBenchmark.measure("newParameters", setting.process(), STATIONS);
        Printout table = new Printout(
                setting.process() + ", us a field", "one value", "ratio", "a new value each time", "ratio");
        table.row("epabc, with summary", oneValue, "", newValues, "");
        if (peer.isEmpty()) {
            System.out.println("The R package SpatialExtremes is not installed, so only epabc is timed.");
            table.print(1);
            return;
        }
        List<String> lines = peer.get().output().lines().toList();
        System.out.println("SpatialExtremes " + lines.get(0) + " on " + lines.get(1));
        for (int k = 3; k < lines.size(); k += 2) {
            Sample one = new Sample(Arrays.stream(numbers(lines.get(k))));
            Sample fresh = new Sample(Arrays.stream(numbers(lines.get(k + 1))));
            String method = lines.get(k).split(" ", 2)[0];
            table.row("rmaxstab, " + method, one, one.over(oneValue), fresh, fresh.over(newValues));
        }
        table.print(1);
        compareLaws(setting, numbers(lines.get(2)));
    }

    private static void compareLaws(Setting setting, double[] theirFields) {
        RandomGenerator random = Streams.open(3);
        Factor.Simulated year = setting.year(STATIONS, random, (key, value) -> {});
        double[] ourFields = new double[10 * theirFields.length];
        year.simulator().at(setting.theta()).draw(random, ourFields.length / STATIONS, ourFields, 0);
        double[][] ours = components(year, ourFields);
        double[][] theirs = components(year, theirFields);
        Printout table = new Printout("component", "our mean", "their mean", "our sd", "their sd", "KS p-value");
        for (int c = 0; c < ours.length; c++) {
            table.row(
                    c + 1,
                    Digits.significant(StatUtils.mean(ours[c]), 3),
                    Digits.significant(StatUtils.mean(theirs[c]), 3),
                    Digits.significant(Math.sqrt(StatUtils.variance(ours[c])), 3),
                    Digits.significant(Math.sqrt(StatUtils.variance(theirs[c])), 3),
                    Digits.significant(new KolmogorovSmirnovTest().kolmogorovSmirnovTest(ours[c], theirs[c]), 2));
        }
        table.print(1);
    }

    private static double[][] components(Factor.Simulated year, double[] fields) {
        int count = fields.length / STATIONS;
        int dimension = year.summary().dimension();
        double[] summaries = new double[count * dimension];
        year.summary().summarise(fields, count, summaries);
        return IntStream.range(0, dimension)
                .mapToObj(c -> IntStream.range(0, count)
                        .mapToDouble(i -> summaries[i * dimension + c])
                        .toArray())
                .toArray(double[][]::new);
    }

    private static List<String> peerArguments(Setting setting) {
        Stream<Object> first = Stream.of(setting.process(), Effort.rounds(5), Effort.isBrief() ? 100 : 2000);
        Stream<Double> theta = Arrays.stream(Arrays.copyOf(setting.theta(), 3)).boxed();
        Stream<Double> places = Arrays.stream(Region.rows(STATIONS)).flatMap(row -> Stream.of(row[1], row[2]));
        return Stream.concat(first, Stream.concat(theta, places))
                .map(String::valueOf)
                .toList();
    }

    /** The numbers after a line's first word. */
    private static double[] numbers(String line) {
        return Arrays.stream(line.strip().split(" ", -1))
                .skip(1)
                .mapToDouble(Double::parseDouble)
                .toArray();
    }
}
