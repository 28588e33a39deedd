package org.epabc.api;

/** A parameter of a model, in natural units. Immutable. */
public final class Parameter {
    private final String name;
    private final Range range;
    private final String help;

    private Parameter(String name, Range range, String help) {
        this.name = name;
        this.range = range;
        this.help = help;
    }

    /** A parameter that the simulator accepts anywhere in {@code range}, with one line of help. */
    public static Parameter of(String name, Range range, String help) {
        return new Parameter(name, range, help);
    }

    public String name() {
        return name;
    }

    public Range range() {
        return range;
    }

    public String help() {
        return help;
    }
}
