package org.epabc.internal.cli.example;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** A working model to change into one's own. The files are those of one of the examples, which the build packs. */
record Starter(String example, List<String> names) {
    private static final Map<String, Starter> BY_LANGUAGE = Map.of(
            "python",
            new Starter("python-normal", List.of("run.yaml", "model.py", "speed-of-light.csv")),
            "r",
            new Starter("r-normal", List.of("run.yaml", "model.R", "speed-of-light.csv")),
            "python-series",
            new Starter("python-series", List.of("run.yaml", "model.py", "outbreak.csv")),
            "r-series",
            new Starter("r-series", List.of("run.yaml", "model.R", "outbreak.csv")),
            "java",
            new Starter(
                    "g-and-k-plugin",
                    List.of(
                            "run.yaml",
                            "data.csv",
                            "pom.xml",
                            "src/main/java/org/example/gandk/GAndK.java",
                            "src/main/java/org/example/gandk/GAndKPlugin.java",
                            "src/main/resources/META-INF/services/org.epabc.api.Plugin",
                            "src/test/java/org/example/gandk/GAndKTest.java")));

    static Optional<Starter> of(String language) {
        return Optional.ofNullable(BY_LANGUAGE.get(language.toLowerCase(Locale.ROOT)));
    }

    /** Each file's text by its path. */
    Map<String, String> files() {
        Map<String, String> files = new LinkedHashMap<>();
        for (String name : names) {
            try (InputStream in = Starter.class.getResourceAsStream("starters/" + example + "/" + name)) {
                files.put(name, new String(Objects.requireNonNull(in, name).readAllBytes(), StandardCharsets.UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return files;
    }
}
