package org.epabc.internal.prior;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The run file's {@code prior}, {@code group} and {@code constraints}, as written.
 *
 * @param laws by parameter: a text such as {@code normal(0, 1)}, a map of {@code by} and {@code each} or of {@code mean}
 *     and {@code sd}, or a list of those
 * @param group the column that names each row's group, if there are groups
 */
public record PriorSpec(Map<String, Object> laws, @Nullable String group, List<String> constraints)
        implements Serializable {
    public static PriorSpec of(Map<String, ?> laws) {
        return new PriorSpec(new LinkedHashMap<>(laws), null, List.of());
    }

    public PriorSpec withoutConstraints() {
        return new PriorSpec(laws, group, List.of());
    }

    /** Whether rows may differ in their parameters, or belong to different series. */
    public boolean dividesRows() {
        return group != null || laws.values().stream().anyMatch(PriorSpec::hasMap);
    }

    private static boolean hasMap(Object law) {
        return law instanceof Map
                || (law instanceof List<?> list && list.stream().anyMatch(PriorSpec::hasMap));
    }
}
