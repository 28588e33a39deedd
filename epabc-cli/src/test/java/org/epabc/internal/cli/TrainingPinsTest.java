package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.epabc.internal.fit.Jobs;
import org.epabc.internal.fit.TrainingTask;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.plugins.Resources;
import org.epabc.internal.plugins.Wiring;
import org.epabc.internal.prior.PriorSpec;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Choice;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.RunSpec;
import org.epabc.internal.run.Settings;
import org.epabc.internal.tasks.Budget;
import org.epabc.internal.tasks.TaskRunner;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A checkpoint reuses any training of the same {@code Task.REVISION}, so within a revision the bundled emulator must learn
 * the same law from the same task. A pin is the size of what it returns, and that law's log density at a few cases.
 */
class TrainingPinsTest {
    private static final int ROWS = 512;
    private static final int REPLICATES = 4;
    private static final int LABELS = 4;
    private static final int SHOWN = 5;

    /** The last bits of {@code Math.exp} and its like depend on the platform. Another stream or rate moves a law far more. */
    private static final double TOLERANCE = 1e-4;

    private static Pins pins;

    private interface Law {
        double draw(double x, int label, RandomGenerator random);
    }

    record Case(String name, Emulator.Kind kind, Range support, int capacity, Law law) {
        @Override
        public String toString() {
            return name;
        }
    }

    /** One for each kind of law that the emulator can choose, and each capacity. */
    static List<Case> cases() {
        return List.of(
                new Case(
                        "regression",
                        Emulator.Kind.CONTINUOUS,
                        Range.REAL,
                        1,
                        (x, label, random) -> x + random.nextGaussian()),
                new Case(
                        "curve",
                        Emulator.Kind.CONTINUOUS,
                        Range.REAL,
                        0,
                        (x, label, random) -> 3 * Math.sin(3 * x) + random.nextGaussian()),
                new Case(
                        "mixture",
                        Emulator.Kind.CONTINUOUS,
                        Range.POSITIVE,
                        2,
                        (x, label, random) -> Math.exp(x) * random.nextExponential()),
                new Case(
                        "labels",
                        Emulator.Kind.CONTINUOUS,
                        Range.REAL,
                        1,
                        (x, label, random) -> x + label + random.nextGaussian()),
                new Case(
                        "counts",
                        Emulator.Kind.WHOLE,
                        Range.atLeast(0),
                        1,
                        (x, label, random) -> Math.floor(Math.exp(x) * random.nextExponential())),
                new Case(
                        "choice",
                        Emulator.Kind.CATEGORY,
                        Range.closed(0, 1),
                        1,
                        (x, label, random) -> random.nextGaussian() < Math.sin(3 * x) ? 1 : 0),
                new Case(
                        "categories",
                        Emulator.Kind.CATEGORY,
                        Range.closed(0, 2),
                        1,
                        (x, label, random) -> random.nextGaussian() < x ? 2 : random.nextInt(2)));
    }

    @BeforeAll
    static void readPins() throws IOException {
        pins = new Pins("training");
    }

    @ParameterizedTest
    @MethodSource("cases")
    void aTrainingGivesWhatItsRevisionGave(Case tested) throws IOException {
        double[] found = train(tested);

        pins.check(
                tested.name(),
                Arrays.stream(found)
                        .mapToObj(x -> String.format(Locale.ROOT, "%.6f", x))
                        .collect(Collectors.joining(" ")),
                pin -> agrees(pin.split(" ", -1), found));
    }

    @Test
    void noPinHasLostItsCase() {
        assertThat(cases()).extracting(Case::name).containsAll(pins.keys());
    }

    private static boolean agrees(String[] pin, double[] found) {
        return pin.length == found.length
                && IntStream.range(0, pin.length)
                        .allMatch(k -> Math.abs(Double.parseDouble(pin[k]) - found[k]) < TOLERANCE);
    }

    private static double[] train(Case tested) {
        RunSpec spec = new RunSpec(
                Choice.of("poisson"),
                PriorSpec.of(Map.of("rate", "gamma(1, 1)")),
                null,
                Choice.of("gaussian"),
                Choice.of("sequential"),
                Choice.of("recycling"),
                Choice.of("threads"),
                1,
                Choice.of("network"),
                null);
        try (Registry registry = Registry.load(List.of());
                Components components = Wiring.resolve(spec, registry, Resources.in(Path.of("")))) {
            TaskRunner runner = new TaskRunner(
                    Jobs.worker(components, Table.ofColumn("y", 1), 1, false),
                    new Budget(Settings.builder().build(), Monitor.NONE));
            AtomicReference<byte[]> trained = new AtomicReference<>();
            runner.run(List.of(new TrainingTask(
                    () -> draw(tested, ROWS, 1), false, tested.capacity(), new byte[0], 1, trained::set)));

            double[][] logs = components.emulator().read(trained.get()).logDensities(draw(tested, SHOWN, 2));
            return DoubleStream.concat(
                            DoubleStream.of(trained.get().length),
                            Arrays.stream(logs).mapToDouble(row -> row[0]))
                    .toArray();
        }
    }

    private static Emulator.Cases draw(Case tested, int rows, long seed) {
        RandomGenerator random = Streams.open(seed);
        double[][] inputs = new double[rows][];
        double[][] values = new double[rows][REPLICATES];
        int[] labels = IntStream.range(0, rows).map(m -> m % LABELS).toArray();
        for (int m = 0; m < rows; m++) {
            double x = random.nextGaussian();
            int label = labels[m];
            inputs[m] = new double[] {x};
            Arrays.setAll(values[m], k -> tested.law().draw(x, label, random));
        }
        return new Emulator.Cases(tested.kind(), tested.support(), 1, inputs, labels, values);
    }
}
