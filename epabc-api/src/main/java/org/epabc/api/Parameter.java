package org.epabc.api;

import java.util.OptionalDouble;

/** A parameter of a model, in natural units. Immutable. */
public final class Parameter {
    private final String name;
    private final Range range;
    private final String help;
    private final OptionalDouble example;

    private Parameter(String name, Range range, String help, OptionalDouble example) {
        this.name = name;
        this.range = range;
        this.help = help;
        this.example = example;
    }

    /** A parameter that the simulator accepts anywhere in {@code range}, with one line of help. */
    public static Parameter of(String name, Range range, String help) {
        return new Parameter(name, range, help, OptionalDouble.empty());
    }

    /** This parameter with a typical value, from which {@code epabc init} makes data and a prior. */
    public Parameter withExample(double value) {
        return new Parameter(name, range, help, OptionalDouble.of(value));
    }

    public OptionalDouble example() {
        return example;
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
