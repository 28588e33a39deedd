package org.epabc.internal.cli.input;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.epabc.api.Levels;
import org.epabc.api.Table;
import org.epabc.api.Warning;

/** A list under {@code each} follows the levels as they first appear, which may not be how a factor declares them. */
public final class LevelOrder {
    private LevelOrder() {}

    /** The warnings for priors that have been read without a refusal. */
    public static List<Warning> warnings(Map<String, Object> priors, Table data) {
        List<Warning> warnings = new ArrayList<>();
        priors.forEach((name, prior) -> {
            for (Object element : prior instanceof List<?> vector ? vector : List.of(prior)) {
                if (element instanceof Map<?, ?> keys && keys.get("each") instanceof List) {
                    Levels levels = Levels.of(data, String.valueOf(keys.get("by")));
                    if (!levels.names().equals(levels.inDeclaredOrder().names())) {
                        warnings.add(warning(name, levels));
                    }
                }
            }
        });
        return warnings;
    }

    private static Warning warning(String parameter, Levels levels) {
        return new Warning(
                "level-order",
                "prior." + parameter + ": the list under 'each' was paired with the levels in their order of first"
                        + " appearance, " + levels.names() + ", and not in their declared order, "
                        + levels.inDeclaredOrder().names() + ".",
                "To leave no doubt, give each level its prior by name, such as '" + parameter + "["
                        + levels.names().get(0) + "]'.");
    }
}
