package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Groups, levels and constraints as the commands show them. */
class GroupsTest {
    private static final String DATA = """
            site,dose,y
            =north,low,0.1
            "south, far",low,9.7
            =north,high,20.3
            "south, far",high,19.8
            =north,low,-0.2
            "south, far",high,20.4
            """;

    private static final String BY_LEVEL = """
            model: {name: normal, column: y}
            data: data.csv
            prior:
              mean: {by: dose, each: "normal(10, 10)"}
              sd: fixed(5)
            epsilon: 1
            """;

    private static final String BY_GROUP = """
            model: {name: normal, column: y}
            data: data.csv
            group: site
            prior:
              mean: {mean: "normal(10, 10)", sd: halfnormal(5)}
              sd: fixed(5)
            """;

    @TempDir
    Path folder;

    @Test
    void levelsAreFittedAndSimulatedFromThePosterior() throws IOException {
        Path out = folder.resolve("out");
        assertThat(Cli.run("run", write(BY_LEVEL, DATA), "--out", out)
                        .succeeded()
                        .out())
                .contains("mean[low]", "mean[high]");
        assertThat(out.resolve("groups.csv")).doesNotExist();

        String drawn = Cli.run("simulate", "--from", out, "--datasets", 400)
                .succeeded()
                .out();
        assertThat(drawn).startsWith("dataset,site,dose,y\n1,").hasLineCount(1 + 400 * 6);
        // Three rows of sd 5 against a prior of sd 10; the tolerance allows for the fit's error and for the draws'.
        assertThat(mean(drawn, ",low,")).isCloseTo(10 + (3.2 - 10) * 12 / 13, within(1.0));
        assertThat(mean(drawn, ",high,")).isCloseTo(10 + (20.17 - 10) * 12 / 13, within(1.0));
    }

    /** With both sds known, the groups' means are Gaussian about the population's, and all has a closed form. */
    @Test
    void aLearnedLikelihoodServesAllGroups() throws IOException {
        Path out = folder.resolve("out");
        Path run = write(BY_GROUP.replace("halfnormal(5)", "fixed(4)") + "accuracy: 0.3\n", DATA);
        Cli.run("run", run, "--set", "likelihood=counted").refused("by counting");
        Cli.run("run", run, "--out", out).succeeded();

        double between = 16 + 25.0 / 3;
        double variance = 1 / (0.01 + 2 / between);
        double mean = variance * (0.1 + (20.2 + 49.9) / 3 / between);
        double kept = 16 / between;
        double ownSd = Math.sqrt(16 * (1 - kept) + Math.pow(1 - kept, 2) * variance);
        JsonNode result = SmallRun.result(out);
        assertMarginal(result.at("/parameters/0"), "mean.mean", mean, Math.sqrt(variance));
        assertMarginal(result.at("/groups/0"), "mean[=north]", mean + kept * (20.2 / 3 - mean), ownSd);
        assertThat(Files.readString(out.resolve("groups.csv")))
                .startsWith("mean[=north],\"mean[south, far]\"\n")
                .hasLineCount(1001);

        String drawn = Cli.run("simulate", "--from", out, "--datasets", 400)
                .succeeded()
                .out();
        assertThat(mean(drawn, "north")).isCloseTo(result.at("/groups/0/mean").asDouble(), within(0.7));

        Cli.run("run", write(BY_LEVEL, DATA), "--out", out, "--force").succeeded();
        assertThat(out.resolve("groups.csv")).doesNotExist();
    }

    /** One group in 400 lies eight sds from the rest, and is shrunk half way to their mean like any other. */
    @Test
    void aGroupFarFromTheRestGetsItsOwnValue() throws IOException {
        Random random = new Random(1);
        double[] y = DoubleStream.generate(() -> 7 * random.nextGaussian())
                .limit(400)
                .toArray();
        String rows = IntStream.range(0, y.length)
                .mapToObj(g -> "g" + g + "," + y[g] + "\n")
                .collect(Collectors.joining("", "site,y\n", "far,60\n"));
        Path run = write(BY_GROUP.replace("halfnormal(5)", "fixed(5)") + "accuracy: 0.3\n", rows);

        Cli cli = Cli.run("run", run, "--out", folder.resolve("out"));

        // Even at its group's own value, that row lies six sds out.
        assertThat(cli.err()).contains("(extrapolated)", "row 401");
        double variance = 1 / (0.01 + 401 / 50.0);
        double mean = variance * (0.1 + (DoubleStream.of(y).sum() + 60) / 50);
        assertMarginal(
                SmallRun.result(folder.resolve("out")).at("/groups/400"),
                "mean[far]",
                (mean + 60) / 2,
                Math.sqrt(12.5 + variance / 4));
    }

    @Test
    void aListOfPriorsThatMayMeanTheDeclaredOrderIsWarnedOf() throws IOException {
        String listed =
                BY_LEVEL.replace("\"normal(10, 10)\"", "[\"normal(0, 10)\", \"normal(20, 10)\"]") + "accuracy: 0.5\n";

        Cli.run("run", write(listed + "tables: {levels: {dose: [low, high]}}", DATA), "--out", folder.resolve("same"))
                .succeeded();
        Cli other = Cli.run(
                "run", write(listed + "tables: {levels: {dose: [high, low]}}", DATA), "--out", folder.resolve("other"));

        assertThat(other.succeeded().err()).contains("Warning (level-order)", "[low, high]", "[high, low]");
        assertThat(SmallRun.result(folder.resolve("same")).findValuesAsText("code"))
                .doesNotContain("level-order");
    }

    @Test
    void simulatingFromARunThatFellShortIsWarnedOf() throws IOException {
        Path out = folder.resolve("out");
        Cli.run("run", write(BY_LEVEL, DATA), "--out", out, "--set", "max-passes=1");
        assertThat(Cli.run("simulate", "--from", out).succeeded().err()).contains("run-short", "budget-spent");
    }

    @Test
    void aUsersOwnFileOfGroupsIsLeftAlone() throws IOException {
        Path own = Files.writeString(folder.resolve("groups.csv"), "mine");
        Cli.run("run", write(BY_LEVEL, DATA), "--out", folder, "--force").succeeded();
        assertThat(own).hasContent("mine");
    }

    @Test
    void initWritesGroupsThatCanBeSimulatedAgain() throws IOException {
        Cli.run("init", "ar1", folder, "--groups", 3).succeeded();
        String drawn = Cli.run(
                        "simulate",
                        folder.resolve("run.yaml"),
                        "intercept.mean=0",
                        "intercept.sd=1",
                        "slope=0.5",
                        "sd=1")
                .succeeded()
                .out();
        assertThat(drawn)
                .startsWith("group,")
                .contains("\ng3,")
                .hasLineCount(Files.readAllLines(folder.resolve("data.csv")).size());
    }

    @Test
    void aModelThatReadsEveryColumnPassesOverTheGroups() {
        Cli.run("init", "schlather", folder, "--groups", 2).succeeded();
        Cli drawn =
                Cli.run("simulate", folder.resolve("run.yaml"), "smoothness.mean=0", "smoothness.sd=0.1", "range=20");
        assertThat(drawn.succeeded().out()).startsWith("group,year,").contains("\ng1,", "\ng2,");
    }

    @Test
    void simulateTakesThePopulationsValuesAndAnyGroupsOwn() throws IOException {
        String drawn = Cli.run(
                        "simulate",
                        write(BY_GROUP, DATA),
                        "mean.mean=100",
                        "mean.sd=1",
                        "mean[=north]=-50",
                        "--datasets",
                        100)
                .succeeded()
                .out();
        assertThat(mean(drawn, "north")).isCloseTo(-50, within(1.0));
        assertThat(mean(drawn, "south")).isCloseTo(100, within(1.0));
        Cli.run("simulate", folder.resolve("run.yaml"), "mean=1").refused("mean.mean");
        Cli.run("simulate", folder.resolve("run.yaml"), "--size", 5).refused("--like");
        Cli.run("simulate").refused("--from");
        Cli.run("simulate", "--from", folder).refused("result.json");
    }

    @Test
    void badGroupsAndLevelsAreNamed() throws IOException {
        Cli.run("run", write(BY_GROUP.replace("site", "sight"), DATA)).refused("line 3", "sight", "site");
        Cli.run("run", write(BY_GROUP, DATA + ",low,1\n")).refused("line 8", "no group");
        Cli.run("run", write(BY_GROUP, DATA.replace("\"south, far\"", "=north")))
                .refused("only one group");
        Cli.run("run", write(BY_GROUP.replace("group: site\n", ""), DATA)).refused("group: COLUMN");
        Cli.run("run", write(BY_GROUP + "constraints: [mean > 0]", DATA)).refused("varies by group");
        Cli.run("run", write(BY_GROUP + "adjust: sites", DATA)).refused("adjust");
        Cli.run("run", write(BY_LEVEL, DATA + "x,High ,3\n")).refused("line 4", "High", "split");
        Cli.run(
                        "run",
                        write(
                                BY_LEVEL.replace("dose", "y"),
                                DATA
                                        + IntStream.range(30, 1030)
                                                .mapToObj(y -> "x,low," + y + "\n")
                                                .collect(Collectors.joining())))
                .refused("1006 levels", "group: y");
    }

    @Test
    void aPartOfAPriorCanBeSet() throws IOException {
        Cli.run("simulate", write(BY_GROUP, DATA), "mean.mean=1", "--set", "prior.mean.sd=fixed(2)")
                .succeeded();
    }

    @Test
    void describeShowsThePriors() {
        assertThat(Cli.run("describe", "prior").succeeded().out())
                .contains("halfcauchy(scale)", "group: subject", "constraints:");
    }

    private static void assertMarginal(JsonNode marginal, String name, double mean, double sd) {
        assertThat(marginal.path("name").asText()).isEqualTo(name);
        assertThat(marginal.path("mean").asDouble()).isCloseTo(mean, within(0.3 * sd));
        assertThat(marginal.path("sd").asDouble() / sd).isCloseTo(1, within(0.15));
    }

    private static double mean(String csv, String label) {
        return csv.lines()
                .filter(line -> line.contains(label))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(',') + 1)))
                .average()
                .orElseThrow();
    }

    private Path write(String yaml, String data) throws IOException {
        Files.writeString(folder.resolve("data.csv"), data);
        return Files.writeString(folder.resolve("run.yaml"), yaml);
    }
}
