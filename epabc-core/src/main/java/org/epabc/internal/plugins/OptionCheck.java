package org.epabc.internal.plugins;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.epabc.api.InputException;
import org.epabc.api.Option;
import org.epabc.api.Options;
import org.epabc.api.Provider;
import org.epabc.api.Table;
import org.epabc.internal.text.Numbers;
import org.epabc.internal.text.Suggestions;
import org.jspecify.annotations.Nullable;

/** Checks the value of one option against its declaration, and gives it the declared type. */
record OptionCheck(String key, Option option, Resources resources) {
    /** The options as written, checked and with defaults filled in. */
    static Options all(Kind<?> kind, Provider<?> provider, Map<String, Object> written, Resources resources) {
        List<String> names = provider.options().stream().map(Option::name).toList();
        for (String name : written.keySet()) {
            if (!names.contains(name)) {
                throw new InputException(kind + "." + name + ": "
                        + (names.isEmpty()
                                ? "unknown option " + Suggestions.quote(name) + ". The " + kind + " '" + provider.name()
                                        + "' takes no options, so remove it."
                                : Suggestions.unknown("option", name, names)));
            }
        }
        Map<String, Object> values = new LinkedHashMap<>();
        for (Option option : provider.options()) {
            String key = kind + "." + option.name();
            Optional<Object> value =
                    Optional.ofNullable(written.get(option.name())).or(option::defaultValue);
            if (value.isPresent()) {
                values.put(option.name(), new OptionCheck(key, option, resources).convert(value.get()));
            } else if (option.isRequired()) {
                throw new InputException(kind + ": '" + provider.name() + "' needs the option '" + option.name()
                        + "', which is missing. Add it: " + option.help());
            }
        }
        return Options.of(values);
    }

    private Object convert(Object value) {
        return switch (option.type()) {
            case NUMBER -> number(scalar(value));
            case INTEGER -> integer(scalar(value));
            case FLAG -> flag(scalar(value));
            case TEXT -> text(value);
            case TEXTS ->
                value instanceof List<?> items ? items.stream().map(this::text).toList() : List.of(text(value));
            case TABLE -> value instanceof Table ? value : resources.table(scalar(value));
            case FILE -> file(value instanceof Path path ? path : resources.file(scalar(value)));
            case MAP -> map(value, false);
            case NESTED_MAP -> map(value, true);
        };
    }

    private String scalar(@Nullable Object value) {
        if (value instanceof CharSequence
                || value instanceof Number
                || value instanceof Boolean
                || value instanceof Path) {
            return value.toString();
        }
        String found = value instanceof List
                ? "a list"
                : value instanceof Map
                        ? "a map"
                        : value == null ? "nothing" : "a " + value.getClass().getSimpleName();
        throw new InputException(key + ": a single value belongs here, not " + found + ". " + option.help());
    }

    private double number(String text) {
        double number =
                Numbers.parse(text).orElseThrow(() -> refuse(text, "is not a number. Write one such as 0.5 or 1e6"));
        requireInRange(text, number);
        return number;
    }

    private int integer(String text) {
        OptionalLong whole = Numbers.parseWhole(text);
        if (whole.isEmpty() || whole.getAsLong() != (int) whole.getAsLong()) {
            throw refuse(
                    text, "is not a whole number of at most " + Integer.MAX_VALUE + ". Write one such as 10 or 1e4");
        }
        requireInRange(text, (double) whole.getAsLong());
        return (int) whole.getAsLong();
    }

    private void requireInRange(String text, double number) {
        if (!option.range().contains(number)) {
            throw refuse(text, "is out of range. Choose a value in " + option.range());
        }
    }

    private boolean flag(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw refuse(text, "is not a switch. Write true or false");
        };
    }

    private String text(@Nullable Object value) {
        String text = scalar(value);
        if (!option.choices().isEmpty() && !option.choices().contains(text)) {
            throw new InputException(key + ": " + Suggestions.unknown("value", text, option.choices()));
        }
        return text;
    }

    private Path file(Path path) {
        if (!Files.exists(path)) {
            throw new InputException(key + ": there is no file " + path + ". Check the path.");
        }
        return path;
    }

    private Map<String, Object> map(Object value, boolean nested) {
        if (!(value instanceof Map<?, ?> entries)) {
            throw new InputException(key + ": a map belongs here, such as {a: b, c: d}. " + option.help());
        }
        Map<String, Object> texts = new LinkedHashMap<>();
        entries.forEach((name, entry) ->
                texts.put(scalar(name), nested && entry instanceof Map ? map(entry, false) : scalar(entry)));
        return Collections.unmodifiableMap(texts);
    }

    private InputException refuse(String text, String problem) {
        return new InputException(key + ": " + Suggestions.quote(text) + " " + problem + ".");
    }
}
