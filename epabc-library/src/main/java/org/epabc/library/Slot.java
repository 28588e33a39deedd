package org.epabc.library;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.epabc.api.Provider;
import org.epabc.internal.run.Choice;

/** The choice of one kind of component: a name with options, or an object of the caller's. */
final class Slot<T> {
    /** The name under which the caller's object is wired. */
    private static final String OWN = "own-object";

    private final Map<String, Object> options = new LinkedHashMap<>();
    private String name;
    private List<Provider<T>> own = List.of();

    Slot(String name) {
        this.name = name;
    }

    void name(String chosen) {
        if (!chosen.equals(name)) {
            options.clear();
        }
        name = chosen;
        own = List.of();
    }

    void supply(Supplier<? extends T> component) {
        name(OWN);
        own = List.of(Provider.of(OWN, "An object of the caller's.", unused -> component.get()));
    }

    void option(String key, Object value) {
        options.put(key, value);
    }

    boolean isEmpty() {
        return name.isEmpty() && options.isEmpty();
    }

    Choice choice() {
        return new Choice(name, new LinkedHashMap<>(options));
    }

    List<Provider<T>> providers() {
        return own;
    }
}
