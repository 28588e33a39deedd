package org.epabc.internal.cli.example;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epabc.api.InputException;
import org.epabc.internal.cli.compare.SavedRun;
import org.epabc.internal.cli.runfile.RunFile;

/** The files that a finished run was made from. */
final class RecordedInputs {
    /** The Python and R packages keep a call's files in the run's own folder, which may since have moved. */
    private static final Pattern KEPT = Pattern.compile("(?s).*[/\\\\](inputs-[0-9a-f]{12}[/\\\\][^/\\\\]+)");

    private RecordedInputs() {}

    static RunFile runFile(SavedRun run) {
        JsonNode settings = run.result().at("/run/settings").deepCopy();
        relocate(settings, run.file());
        return RunFile.recorded(settings.toString(), run.file());
    }

    /** Refuses a file that is no longer what the run read. */
    static void requireUnchanged(SavedRun run, Map<Path, String> digests) {
        digests.forEach((file, digest) -> {
            if (!run.result()
                    .at("/run/inputs")
                    .path(file.toString())
                    .asText(digest)
                    .equals(digest)) {
                throw new InputException(file + " has changed since the fit. Restore it, or fit again.");
            }
        });
    }

    private static void relocate(JsonNode node, Path result) {
        if (node instanceof ObjectNode keys) {
            for (Map.Entry<String, JsonNode> entry : keys.properties()) {
                Matcher kept = KEPT.matcher(entry.getValue().asText());
                if (kept.matches() && Files.exists(result.resolveSibling(kept.group(1)))) {
                    entry.setValue(keys.textNode(kept.group(1)));
                }
                relocate(entry.getValue(), result);
            }
        }
    }
}
