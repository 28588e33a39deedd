package org.epabc.external.internal;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** A real interpreter. Where it is absent its tests are skipped with a notice, or fail if CI=true. */
enum Language {
    PYTHON("model.py", "Python with numpy"),
    R("model.R", "R");

    private static final Map<Language, Optional<String>> FOUND = new ConcurrentHashMap<>();

    final String fileName;
    private final String description;

    Language(String fileName, String description) {
        this.fileName = fileName;
        this.description = description;
    }

    String pick(String python, String r) {
        return this == PYTHON ? python : r;
    }

    String interpreter() {
        return FOUND.computeIfAbsent(this, Language::find).orElseGet(() -> lacking(description));
    }

    private static String lacking(String what) {
        String absent = what + " is not installed";
        return "true".equals(System.getenv("CI")) ? fail(absent) : abort(absent);
    }

    /** Skips the test if a library is absent, or fails it if CI=true. */
    void require(String library) {
        if (!works(interpreter(), pick("-c", "-e"), pick("import " + library, "library(" + library + ")"))) {
            lacking(library);
        }
    }

    private Optional<String> find() {
        Optional<String> found = this == PYTHON
                ? Stream.of("/usr/bin/python3", "python3")
                        .filter(python -> works(python, "-c", "import numpy"))
                        .findFirst()
                : Optional.of("Rscript").filter(r -> works(r, "--version"));
        if (found.isEmpty()) {
            System.err.println("SKIPPED: the tests that need " + description + ", which is not installed.");
        }
        return found;
    }

    private static boolean works(String... command) {
        try {
            return new ProcessBuilder(command)
                            .redirectErrorStream(true)
                            .redirectOutput(Redirect.DISCARD)
                            .start()
                            .waitFor()
                    == 0;
        } catch (IOException | InterruptedException e) {
            return false;
        }
    }
}
