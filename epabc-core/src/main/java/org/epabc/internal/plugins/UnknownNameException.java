package org.epabc.internal.plugins;

import java.util.Collection;
import org.epabc.api.InputException;
import org.epabc.internal.text.Suggestions;

/** No plugin supplies a component of this kind and name. */
public final class UnknownNameException extends InputException {
    private static final long serialVersionUID = 1;

    private final transient Kind<?> kind;
    private final String name;

    UnknownNameException(Kind<?> kind, String name, Collection<String> valid) {
        super(kind + ": " + Suggestions.unknown(kind.key(), name, valid));
        this.kind = kind;
        this.name = name;
    }

    public Kind<?> kind() {
        return kind;
    }

    public String name() {
        return name;
    }
}
