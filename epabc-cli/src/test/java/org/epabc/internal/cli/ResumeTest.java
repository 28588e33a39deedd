package org.epabc.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.internal.cli.console.ExitCode;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However a run is stopped, it goes on to the bits of an unbroken one, and reuses its work. */
@Timeout(600)
class ResumeTest {

    @TempDir
    Path folder;

    private Path run;
    private Path out;
    private Path plugin;

    private record Batches(int reused, int all) {
        static Batches of(Cli resumed) {
            Matcher line = Pattern.compile("Resumed: (\\d+) of (\\d+)").matcher(resumed.err());
            assertThat(line.find()).as(resumed.err()).isTrue();
            return new Batches(Integer.parseInt(line.group(1)), Integer.parseInt(line.group(2)));
        }
    }

    @BeforeEach
    void writeRun() throws IOException {
        run = SmallRun.write(folder, SmallRun.YAML);
        out = folder.resolve("out");
        plugin = OddPlugin.jar(folder, StallingPlugin.class);
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "it has no signals")
    void survivesKillsDuringEpsilonAutoAndRefinement() throws IOException, InterruptedException {
        survive(3, 2);
    }

    @Test
    @Tag("sweep")
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "it has no signals")
    void survivesTwentyOfThem() throws IOException, InterruptedException {
        survive(16, 4);
    }

    private void survive(int beforeRefinement, int duringRefinement) throws IOException, InterruptedException {
        SmallRun.write(
                folder,
                SmallRun.YAML
                        .replace("epsilon: 0.3", "likelihood: counted\nepsilon: auto\nrefine: true\naccuracy: 0.3")
                        .replace("lognormal(0, 0.5)", "fixed(1)"));
        int unrefined = Batches.of(resume(folder.resolve("unrefined"), "--set", "refine=false")
                        .succeeded())
                .all();
        Path unbroken = folder.resolve("unbroken");
        int batches = Batches.of(resume(unbroken).succeeded()).all();
        SplittableRandom random = new SplittableRandom(1);
        int[] points = IntStream.concat(
                        random.ints(beforeRefinement, 1, unrefined),
                        IntStream.concat(
                                random.ints(duringRefinement - 1, unrefined, batches - 1), IntStream.of(batches - 2)))
                .sorted()
                .toArray();

        for (int point : points) {
            int saved = savedResults();
            Process process = stalledAfter(Math.max(1, point - saved));
            try {
                // Most kills wait for a commit. The others come at once, with results still on their way to the disk.
                boolean patient = random.nextInt(3) > 0 || point == batches - 2;
                while (patient && savedResults() <= (point == batches - 2 ? batches / 2 : saved)) {
                    Thread.sleep(10);
                }
                resume(out).refused("Another run is using");
            } finally {
                process.destroyForcibly();
            }
            assertThat(process.waitFor()).as("killed by SIGKILL").isEqualTo(128 + 9);
            assertThat(out.resolve("result.json")).doesNotExist();
        }

        int saved = savedResults();
        assertThat(saved).isGreaterThan(batches / 2);
        assertThat(Batches.of(resume(out, "--threads", 3).succeeded())).isEqualTo(new Batches(saved, batches));
        assertThat(SmallRun.answer(out)).isEqualTo(SmallRun.answer(unbroken));
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "it has no signals")
    void aLearnedLikelihoodGoesOnToTheSameBits() throws IOException, InterruptedException {
        SmallRun.write(folder, SmallRun.YAML.replace("epsilon: 0.3", "likelihood: learned\naccuracy: 0.3"));
        Path unbroken = folder.resolve("unbroken");
        int batches = Batches.of(resume(unbroken).succeeded()).all();
        Process process = stalledAfter(batches / 2);
        try {
            process.toHandle().destroy();
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
        } finally {
            process.destroyForcibly();
        }

        Batches resumed = Batches.of(resume(out, "--threads", 1).succeeded());
        assertThat(resumed.all()).isEqualTo(batches);
        assertThat(resumed.reused()).isPositive();
        assertThat(SmallRun.answer(out)).isEqualTo(SmallRun.answer(unbroken));
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "it has no signals")
    void sigtermSavesEveryResultAndExitsWith130() throws IOException, InterruptedException {
        Process process = stalledAfter(10);
        try {
            process.toHandle().destroy();
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
            assertThat(process.exitValue()).isEqualTo(130);
        } finally {
            process.destroyForcibly();
        }
        assertThat(resumeToTheUnbrokenAnswer().reused()).isEqualTo(10);
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "it has no ulimit")
    void aDiskThatFillsEndsTheRunWithOneMessageAndHarmsNothing() throws IOException, InterruptedException {
        assertThat(resume(out, "--set", "max-simulations=2000").code()).isEqualTo(ExitCode.SHORT);
        String before = SmallRun.answer(out);
        long blocks = Files.size(out.resolve("checkpoint.journal")) / 512 + 8;
        ProcessBuilder limited = Cli.process(List.of(), "run", run, "--out", out, "--resume");
        limited.command().addAll(0, List.of("sh", "-c", "ulimit -f " + blocks + " && exec \"$@\"", "sh"));
        Cli full = Cli.finish(limited, folder);
        assertThat(full.code()).as(full.err()).isEqualTo(ExitCode.FAILED);
        assertThat(full.err())
                .contains("Cannot write", "checkpoint.journal", "--resume")
                .doesNotContain("Exception");
        assertThat(SmallRun.answer(out)).isEqualTo(before);
        resumeToTheUnbrokenAnswer();
    }

    @ParameterizedTest
    @ValueSource(strings = {"max-simulations=10000", "max-passes=1", "accuracy=0.5", "refine=false"})
    void goesOnWhenMoreIsAskedFor(String less) throws IOException {
        SmallRun.write(folder, SmallRun.YAML + (less.startsWith("refine") ? "refine: true\n" : ""));
        assertThat(resume(out, "--set", less).code()).isIn(ExitCode.OK, ExitCode.SHORT);
        Batches batches = resumeToTheUnbrokenAnswer();
        assertThat(batches.reused()).isPositive().isLessThan(batches.all());
    }

    @Test
    void aResumeThatFallsShortLeavesTheEarlierResultReadable() throws IOException {
        resume(out).succeeded();
        String converged = SmallRun.answer(out);
        Path earlier = out.resolve("earlier-1");

        Cli cutShort = resume(out, "--set", "max-simulations=2000");
        assertThat(cutShort.code()).isEqualTo(ExitCode.SHORT);
        assertThat(cutShort.err()).contains("kept in " + earlier);
        assertThat(resume(out, "--set", "max-simulations=2000").err()).doesNotContain("kept in");
        assertThat(resume(out, "--set", "max-passes=1").err()).contains("kept in " + out.resolve("earlier-2"));

        assertThat(SmallRun.answer(earlier)).isEqualTo(converged);
        assertThat(earlier.resolve("report.html")).isNotEmptyFile();
    }

    @Test
    void aFailingSimulatorLeavesTheCheckpoint() throws IOException {
        SmallRun.write(folder, SmallRun.YAML.replace("model: normal", "model: flaky"));
        System.setProperty(StallingPlugin.DRAWS_BEFORE_FAILURE, "10000");
        try {
            Cli failed = resume(out);
            assertThat(failed.code()).as(failed.err()).isEqualTo(ExitCode.FAILED);
            assertThat(failed.err()).contains("no more draws");
        } finally {
            System.clearProperty(StallingPlugin.DRAWS_BEFORE_FAILURE);
        }
        assertThat(resumeToTheUnbrokenAnswer().reused()).isPositive();
    }

    @Test
    void refusesAnotherRunWithWhatChanged() throws IOException {
        resume(out).succeeded();
        String before = SmallRun.answer(out);
        resume(out, "--seed", 2).refused("seed was 1 and is now 2");
        resume(out, "--set", "model=flaky").refused("model was normal and is now flaky");
        resume(out, "--set", "prior.mean=normal(0,3)").refused("prior.mean was normal(0, 2) and is now normal(0, 3)");
        resume(out, "--set", "scheduler.block=3").refused("scheduler.block was the default and is now 3");
        resume(out, "--set", "epsilon=0.2").refused("epsilon was 0.3 and is now 0.2");
        Files.writeString(folder.resolve("data.csv"), SmallRun.DATA.replace("1.9", "1.8"));
        resume(out).refused("the contents of data changed");
        assertThat(SmallRun.answer(out)).isEqualTo(before);

        Files.writeString(
                folder.resolve("data.csv"), SmallRun.DATA.replace('.', ',').replace("\n", "\r\n"));
        resume(out).succeeded();
        assertThat(SmallRun.answer(out)).isEqualTo(before);
    }

    private Batches resumeToTheUnbrokenAnswer() throws IOException {
        Batches batches = Batches.of(resume(out, "--threads", 1).succeeded());
        Path unbroken = folder.resolve("unbroken");
        assertThat(Batches.of(resume(unbroken).succeeded())).isEqualTo(new Batches(0, batches.all()));
        assertThat(SmallRun.answer(out)).isEqualTo(SmallRun.answer(unbroken));
        return batches;
    }

    private Cli resume(Path into, Object... flags) {
        return Cli.run(
                Stream.concat(Stream.of("run", run, "--out", into, "--plugin", plugin, "--resume"), Stream.of(flags))
                        .toArray());
    }

    /** A real process that has resumed the run and computed so many further results. */
    private Process stalledAfter(int results) throws IOException {
        Process process = Cli.process(
                        List.of(),
                        "run",
                        run,
                        "--out",
                        out,
                        "--plugin",
                        plugin,
                        "--resume",
                        "--set",
                        "executor.name=stalling",
                        "--set",
                        "executor.after=" + results)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        List<String> log = new ArrayList<>();
        boolean stalled = process.errorReader(UTF_8)
                .lines()
                .anyMatch(line -> log.add(line) && line.equals(StallingPlugin.STALLED));
        assertThat(stalled).as(String.join("\n", log)).isTrue();
        return process;
    }

    /** Counts the committed records, as the documented format lets any program do. */
    private int savedResults() throws IOException {
        if (!Files.exists(out.resolve("checkpoint.journal"))) {
            return 0;
        }
        int committed = new ObjectMapper()
                .readTree(out.resolve("checkpoint.json").toFile())
                .get("committed")
                .asInt();
        ByteBuffer journal = ByteBuffer.wrap(Files.readAllBytes(out.resolve("checkpoint.journal")));
        int records = 0;
        for (int offset = 0; offset < committed; offset += 24 + journal.getInt(offset + 16)) {
            records++;
        }
        return records;
    }
}
