package org.epabc.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A run of the normal model that takes a fraction of a second. */
final class SmallRun {
    static final String YAML = """
            model: normal
            data: data.csv
            prior:
              mean: normal(0, 2)
              sd: lognormal(0, 0.5)
            epsilon: 0.3
            """;

    static final String DATA = "y\n0.3\n-1.1\n1.9\n0.8\n1.2\n-0.2\n0.5\n2.1\n0.1\n0.9\n1.4\n-0.6\n";

    private SmallRun() {}

    /** Writes the data and this run file, and returns the run file. */
    static Path write(Path folder, String yaml) throws IOException {
        Files.writeString(folder.resolve("data.csv"), DATA);
        return Files.writeString(folder.resolve("run.yaml"), yaml);
    }

    /** Goes on with a stored run, from a copy of its checkpoint. */
    static Cli resume(Path stored, Path out) throws IOException {
        for (String name : List.of("checkpoint.json", "checkpoint.journal")) {
            Files.copy(stored.resolve(name), out.resolve(name));
        }
        return Cli.run("run", stored.resolve("run.yaml"), "--out", out, "--resume")
                .succeeded();
    }

    static JsonNode result(Path out) throws IOException {
        return new ObjectMapper().readTree(out.resolve("result.json").toFile());
    }

    /** All that a run wrote but for the record of its command. */
    static String answer(Path out) throws IOException {
        return ((ObjectNode) result(out)).without("run")
                + Files.readString(out.resolve("draws.csv"))
                + Files.readString(out.resolve("trace.csv"));
    }
}
