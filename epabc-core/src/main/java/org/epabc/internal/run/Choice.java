package org.epabc.internal.run;

import java.nio.file.Path;
import java.util.Map;
import org.epabc.api.Table;

/**
 * A component's name and its options as written, not yet checked. A value is a text (scalars from a run file stay
 * text until their declared type is known), a number, a boolean, a list, a map, a {@link Table} or a {@link Path}.
 */
public record Choice(String name, Map<String, Object> options) {
    public static Choice of(String name) {
        return new Choice(name, Map.of());
    }
}
