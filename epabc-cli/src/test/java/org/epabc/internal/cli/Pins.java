package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.epabc.internal.tasks.Task;

/**
 * What was found under one {@code Task.REVISION}, a line for each case. What is found now goes to a file of the same name under
 * {@code target/batch-pins}, which a new revision takes as its pins.
 */
final class Pins {
    private static final String SEPARATOR = " = ";

    private final Path file;
    private final Path draft;
    private final Map<String, String> pinned;
    private final Map<String, String> found = new TreeMap<>();

    Pins(String subject) throws IOException {
        String name = "batch-pins/" + subject + "-" + Task.REVISION + ".txt";
        file = Path.of("src/test/resources", name).toAbsolutePath();
        draft = Path.of("target", name).toAbsolutePath();
        pinned = (Files.exists(file) ? Files.readAllLines(file) : List.<String>of())
                .stream().map(line -> line.split(SEPARATOR, 2)).collect(Collectors.toMap(pin -> pin[0], pin -> pin[1]));
    }

    Set<String> keys() {
        return pinned.keySet();
    }

    /** {@code agrees} is given the pin. */
    void check(String key, String value, Predicate<String> agrees) throws IOException {
        found.put(key, value);
        Files.createDirectories(draft.getParent());
        Files.write(
                draft,
                found.entrySet().stream()
                        .map(pin -> pin.getKey() + SEPARATOR + pin.getValue())
                        .toList());

        assertThat(pinned.get(key))
                .withFailMessage("A new case needs a pin. Copy its line from %s to %s.", draft, file)
                .isNotNull()
                .withFailMessage(
                        "%s now gives %s, so a resume would mix old batches with new. Undo the change, or raise Task.REVISION. Only a case or a revision that no release had may be pinned anew, by copying %s to %s.",
                        key, value, draft, file)
                .matches(agrees);
    }
}
