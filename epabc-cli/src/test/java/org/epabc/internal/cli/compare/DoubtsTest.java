package org.epabc.internal.cli.compare;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.epabc.internal.cli.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What weakens a Bayes factor without ruling it out. */
class DoubtsTest {
    @TempDir
    Path folder;

    @Test
    void unlikeRefinementAndARunsOwnWarningsAreNamed() throws IOException {
        Files.writeString(folder.resolve("whole.csv"), "y\n5\n3\n0\n2\n");
        Files.writeString(folder.resolve("gap.csv"), "y\n5\n3\n0\n2\nNA\n");
        Path plain = fit("plain", "seed=1");

        Cli alike = compare(plain, fit("again", "seed=2"));
        Cli mixed = compare(plain, fit("refined", "refine=true"));
        Cli warned = compare(plain, fit("gap", "data=" + folder.resolve("gap.csv")));

        assertThat(alike.err()).doesNotContain("Warning");
        assertThat(mixed.err()).contains("Warning (mixed-refinement)").doesNotContain("run-has-warnings");
        assertThat(warned.err())
                .contains("Warning (run-has-warnings)", "missing-values")
                .doesNotContain("mixed-refinement");
    }

    private Path fit(String name, String change) throws IOException {
        Path run = Files.writeString(
                folder.resolve("run.yaml"),
                "model: poisson\ndata: whole.csv\nprior: {rate: 'gamma(2, 1)'}\nepsilon: 0\nfamily: gamma\naccuracy: 0.3\n");
        Cli.run("run", run, "--out", folder.resolve(name), "--set", change).succeeded();
        return folder.resolve(name);
    }

    private Cli compare(Path one, Path other) {
        return Cli.run("compare", one, other, "--out", folder.resolve("out")).succeeded();
    }
}
