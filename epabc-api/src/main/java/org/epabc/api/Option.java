package org.epabc.api;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An option of a component. Immutable. It is required unless it has a default or is marked {@link #optional()}. */
public final class Option {
    /** The kinds of value, each with its accessor in {@link Options}. */
    public enum Type {
        NUMBER,
        INTEGER,
        FLAG,
        TEXT,
        /** A list of texts. */
        TEXTS,
        /** The path of a table, which epabc reads. */
        TABLE,
        /** The path of a file that the component needs, such as a script. */
        FILE,
        /** A map from texts to texts, in the order written. */
        MAP,
        /** As {@link #MAP}, but a value may be such a map itself. It is read from {@link Options#asMap()}. */
        NESTED_MAP
    }

    private final String name;
    private final Type type;
    private final String help;
    private final boolean required;
    private final @Nullable Object fallback;
    private final Range range;
    private final List<String> choices;
    private final @Nullable Object example;

    private Option(
            String name,
            Type type,
            String help,
            boolean required,
            @Nullable Object fallback,
            Range range,
            List<String> choices,
            @Nullable Object example) {
        this.name = name;
        this.type = type;
        this.help = help;
        this.required = required;
        this.fallback = fallback;
        this.range = range;
        this.choices = choices;
        this.example = example;
    }

    /** A required option, with one line of help. */
    public static Option of(String name, Type type, String help) {
        return new Option(name, type, help, true, null, Range.REAL, List.of(), null);
    }

    /** This option, which may be left out and then has no value. */
    public Option optional() {
        return new Option(name, type, help, false, null, range, choices, example);
    }

    /** This option with a default: a number, a boolean, a text, a list or a map, as its type asks. */
    public Option withDefault(Object value) {
        return new Option(name, type, help, false, value, range, choices, example);
    }

    /** This numeric option, limited to a range. */
    public Option within(Range allowed) {
        return new Option(name, type, help, required, fallback, allowed, choices, example);
    }

    /** This text option, limited to the given words. */
    public Option oneOf(String... allowed) {
        return new Option(name, type, help, required, fallback, range, List.of(allowed), example);
    }

    /**
     * This option with a value for {@code epabc init} and {@code epabc describe} to show, of the kind that
     * {@link Options} holds. A required option should have one.
     */
    public Option withExample(Object value) {
        return new Option(name, type, help, required, fallback, range, choices, value);
    }

    public Optional<Object> example() {
        return Optional.ofNullable(example);
    }

    public String name() {
        return name;
    }

    public Type type() {
        return type;
    }

    public String help() {
        return help;
    }

    public boolean isRequired() {
        return required;
    }

    public Optional<Object> defaultValue() {
        return Optional.ofNullable(fallback);
    }

    public Range range() {
        return range;
    }

    /** The allowed words, or none if any text will do. */
    public List<String> choices() {
        return choices;
    }
}
