package org.epabc.api;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The values of a component's options, checked and with defaults filled in. An accessor throws
 * {@link IllegalArgumentException} for an option that has no value or is of another type.
 */
public final class Options {
    private final Map<String, Object> values;

    private Options(Map<String, ?> values) {
        this.values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
    }

    /** Options with exactly these values. Nothing is checked and no default is added. */
    public static Options of(Map<String, ?> values) {
        return new Options(values);
    }

    /** Whether the option was given or has a default. */
    public boolean has(String name) {
        return values.containsKey(name);
    }

    public double number(String name) {
        return get(name, Number.class).doubleValue();
    }

    public int integer(String name) {
        return get(name, Number.class).intValue();
    }

    public boolean flag(String name) {
        return get(name, Boolean.class);
    }

    public String text(String name) {
        return get(name, String.class);
    }

    public List<String> texts(String name) {
        List<?> items = get(name, List.class);
        return items.stream().map(String::valueOf).toList();
    }

    public Table table(String name) {
        return get(name, Table.class);
    }

    public Path file(String name) {
        return get(name, Path.class);
    }

    public Map<String, String> map(String name) {
        Map<?, ?> entries = get(name, Map.class);
        Map<String, String> texts = new LinkedHashMap<>();
        entries.forEach((key, value) -> texts.put(String.valueOf(key), String.valueOf(value)));
        return texts;
    }

    /** Every option that has a value. */
    public Map<String, Object> asMap() {
        return values;
    }

    private <T> T get(String name, Class<T> type) {
        Object value = values.get(name);
        if (!type.isInstance(value)) {
            throw new IllegalArgumentException("the option '" + name + "' holds no " + type.getSimpleName());
        }
        return type.cast(value);
    }
}
