package org.epabc.internal.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.epabc.api.Executor;
import org.epabc.api.InputException;
import org.epabc.api.Options;
import org.epabc.api.SimulatorException;
import org.epabc.api.Table;
import org.epabc.internal.fit.Fit;
import org.epabc.internal.fit.Jobs;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.plugins.Resources;
import org.epabc.internal.plugins.Wiring;
import org.epabc.internal.prior.PriorSpec;
import org.epabc.internal.run.Choice;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Epsilon;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.Recipe;
import org.epabc.internal.run.RunSpec;
import org.epabc.internal.run.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The driver's and the worker's sides without a framework between them. It is here because it needs real plugins. */
class RemoteExecutorTest {
    private static final Table DATA = Table.ofColumn("y", 0.3, -1.1, 1.9, Double.NaN, 0.8, 1.2, -0.2);
    private static final Settings SETTINGS =
            Settings.builder().epsilon(new Epsilon.Fixed(0.5)).accuracy(0.5).build();

    @TempDir
    Path folder;

    /** Answers parcels last to first, and with no time for more than the first task of each. */
    private final class Backwards implements Cluster {
        private Host host;
        private int shipments;
        private int descriptions;

        @Override
        public int slots() {
            return 3;
        }

        @Override
        public void ship(Path archive) {
            shipments++;
            host = new Host(unpack(archive), Duration.ZERO);
        }

        @Override
        public Channel open(byte[] job) {
            Supplier<byte[]> description = () -> {
                descriptions++;
                return job;
            };
            return (parcels, replies) -> {
                for (int k = parcels.size() - 1; k >= 0; k--) {
                    replies.accept(host.apply(description, parcels.get(k)));
                }
                return CompletableFuture.completedFuture(true);
            };
        }

        @Override
        public void close() {
            if (host != null) {
                host.close();
            }
        }
    }

    @Test
    void givesTheBitsOfThreadsAndShipsEverythingOnce() {
        Backwards cluster = new Backwards();
        try (Components components = normal();
                Executor remote = new RemoteExecutor(cluster, 1, List.of(), entry -> true)) {
            assertThat(Fit.fit(components.on(remote), DATA, SETTINGS, Monitor.NONE)
                            .draws())
                    .isDeepEqualTo(
                            Fit.fit(components, DATA, SETTINGS, Monitor.NONE).draws());
        }
        assertThat(cluster.shipments).isOne();
        assertThat(cluster.descriptions).isOne();
    }

    @Test
    void workersKnowTheLevelsTheGroupsAndTheConstraints() {
        Table data = Table.ofText(
                "data",
                List.of("dose", "y"),
                List.of(List.of("low", "0.3"), List.of("high", "1.9"), List.of("low", "-1.1"), List.of("high", "0.8")),
                new int[] {2, 3, 4, 5});
        PriorSpec prior = new PriorSpec(
                Map.of("mean", Map.of("by", "dose", "each", "normal(0, 2)"), "sd", "fixed(1)"),
                "dose",
                List.of("mean[low] < mean[high]"));
        RunSpec plain = spec(Choice.of("normal"));
        RunSpec spec = new RunSpec(
                plain.model(),
                prior,
                null,
                plain.family(),
                plain.scheduler(),
                plain.updater(),
                plain.executor(),
                1,
                null,
                null);
        try (Components components = Wiring.resolve(spec, Registry.load(List.of()), Resources.in(folder), data);
                Executor remote = new RemoteExecutor(new Backwards(), 1, List.of(), entry -> true)) {
            assertThat(Fit.fit(components.on(remote), data, SETTINGS, Monitor.NONE)
                            .draws())
                    .isDeepEqualTo(
                            Fit.fit(components, data, SETTINGS, Monitor.NONE).draws());
        }
    }

    @Test
    void reportsTheFirstFailureOfTheListAndDeliversNothingAfterIt() {
        try (Components components = normal();
                Executor remote = new RemoteExecutor(new Backwards(), 1, List.of(), entry -> true)) {
            List<byte[]> tasks = List.of(new byte[] {101}, new byte[] {102}, new byte[] {103}, new byte[] {104});
            assertThatThrownBy(() -> remote.run(Jobs.worker(components, DATA, 1, false), tasks, (task, result) -> {
                        throw new AssertionError("task " + task + " was delivered");
                    }))
                    .hasMessageContainingAll("IllegalArgumentException", "101");
        }
    }

    @Test
    void aSimulatorsExceptionKeepsItsTextValuesAndFrames() {
        RuntimeException cause = new ArithmeticException("/ by zero");
        Failure sent = Failure.of(new SimulatorException("failed at row 3", new double[] {1, 2}, cause));
        SimulatorException got = (SimulatorException)
                Wire.decode(Failure.class, Wire.encode(sent)).rebuild();
        assertThat(got).hasMessage("failed at row 3").cause().hasMessage(cause.toString());
        assertThat(got.theta()).containsExactly(1, 2);
        assertThat(got.getCause().getStackTrace()).containsExactly(cause.getStackTrace());
    }

    @Test
    void aShipmentCarriesTablesFilesAndWhatIsIncludedAndNoMore() throws IOException {
        Path source = Files.createDirectories(folder.resolve("source/tables"));
        Files.writeString(source.resolve("t.txt"), "table");
        Files.writeString(source.resolveSibling("private.txt"), "stays");
        Path script = Files.writeString(source.resolveSibling("program"), "script");
        assertThat(script.toFile().setExecutable(true)).isTrue();
        Recipe recipe =
                new Recipe(List.of(), spec(new Choice("m", Map.of("script", script, "stations", DATA, "n", 3))));
        Path archive = folder.resolve("a.zip");
        Shipment.write(recipe, List.of(), List.of("tables"), archive);

        Options options =
                Options.of(Shipment.read(unpack(archive)).spec().model().options());
        assertThat(options.integer("n")).isEqualTo(3);
        assertThat(options.table("stations").numbers(0)).containsExactly(DATA.numbers(0));
        assertThat(options.file("script")).isNotEqualTo(script).isExecutable().hasContent("script");
        assertThat(options.file("script").resolveSibling("tables/t.txt")).hasContent("table");
        assertThat(options.file("script").resolveSibling("private.txt")).doesNotExist();
        for (String absent : List.of("nothing.py", "../a.zip")) {
            assertThatThrownBy(() -> Shipment.write(recipe, List.of(), List.of(absent), archive))
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll("executor.include", absent);
        }
    }

    @Test
    void cheapTasksShareAParcelAndCostlyOnesGoAlone() {
        Pace pace = new Pace();
        pace.observe(1000, Duration.ofMillis(100).toNanos());
        assertThat(pace.parcels(1002, 4)).containsExactly(251, 251, 250, 250);
        pace.observe(10, Duration.ofSeconds(100).toNanos());
        assertThat(pace.parcels(1000, 4)).hasSize(1000).containsOnly(1);
    }

    @Test
    void parcelsShrinkTowardsTheEndOfACall() {
        Pace pace = new Pace();
        assertThat(pace.parcels(32, 2)).containsExactly(8, 8, 4, 4, 2, 2, 1, 1, 1, 1);
        assertThat(pace.parcels(3, 1000)).containsExactly(1, 1, 1);
        pace.observe(1, Duration.ofSeconds(2).toNanos());
        assertThat(pace.parcels(15, 2)).containsExactly(2, 2, 2, 2, 2, 2, 1, 1, 1);
    }

    private Components normal() {
        return Wiring.resolve(spec(Choice.of("normal")), Registry.load(List.of()), Resources.in(folder));
    }

    private static RunSpec spec(Choice model) {
        return new RunSpec(
                model,
                Map.of("mean", "normal(0, 2)", "sd", "lognormal(0, 0.5)"),
                null,
                Choice.of("gaussian"),
                Choice.of("block-parallel"),
                Choice.of("recycling"),
                Choice.of("threads"),
                1);
    }

    private Path unpack(Path archive) {
        Path target = folder.resolve("worker");
        try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(archive))) {
            for (ZipEntry entry; (entry = zip.getNextEntry()) != null; ) {
                Path file = target.resolve(entry.getName());
                Files.createDirectories(file.getParent());
                Files.copy(zip, file);
            }
            return target;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
