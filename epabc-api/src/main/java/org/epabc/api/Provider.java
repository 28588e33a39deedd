package org.epabc.api;

import java.util.List;
import java.util.function.Function;

/**
 * A component that a run file can name, with the options that it takes.
 *
 * @param <T> the kind of component
 */
public final class Provider<T> {
    private final String name;
    private final String help;
    private final List<Option> options;
    private final Function<Options, ? extends T> factory;

    private Provider(String name, String help, List<Option> options, Function<Options, ? extends T> factory) {
        this.name = name;
        this.help = help;
        this.options = options;
        this.factory = factory;
    }

    /**
     * Declares a component.
     *
     * @param name its name in a run file, unique among components of its kind
     * @param help one line for {@code epabc list}
     * @param factory makes it from checked options; throws {@link InputException} for a combination that it refuses
     */
    public static <T> Provider<T> of(
            String name, String help, Function<Options, ? extends T> factory, Option... options) {
        return new Provider<>(name, help, List.of(options), factory);
    }

    public String name() {
        return name;
    }

    public String help() {
        return help;
    }

    public List<Option> options() {
        return options;
    }

    /** Makes the component from options that were checked against {@link #options()}. */
    public T create(Options values) {
        return factory.apply(values);
    }
}
