package org.epabc.internal.derived;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.epabc.api.InputException;
import org.epabc.internal.text.Suggestions;

/** A run's derived quantities. Each may read the free parameters, the groups' own values and the quantities before it. */
public final class Derived {
    private final List<String> names = new ArrayList<>();
    private final List<ToDoubleFunction<double[]>> functions = new ArrayList<>();
    private final List<Boolean> readsGroups = new ArrayList<>();
    private final int free;
    private final int given;

    /**
     * Parses them.
     *
     * @throws InputException if one is no arithmetic on these names, or takes one of them for its own
     */
    public Derived(Map<String, String> texts, List<String> parameters, List<String> groups) {
        Map<String, Integer> places = new LinkedHashMap<>();
        parameters.forEach(name -> places.put(name, places.size()));
        groups.forEach(name -> places.put(name, places.size()));
        free = parameters.size();
        given = free + groups.size();
        texts.forEach((name, text) -> {
            if (name.isBlank() || places.containsKey(name)) {
                throw new InputException("derived." + name + ": " + Suggestions.quote(name)
                        + (name.isBlank() ? " is no name" : " is a parameter's name")
                        + ". Give the quantity one of its own.");
            }
            Expression.Parsed parsed = Expression.parse("derived." + name, text, places);
            readsGroups.add(parsed.reads().stream()
                    .anyMatch(place -> place >= given ? readsGroups.get(place - given) : place >= free));
            functions.add(parsed.function());
            places.put(name, given + names.size());
            names.add(name);
        });
    }

    public List<String> names() {
        return names;
    }

    /** The draws of each quantity, from rows in natural units. One that reads a group's value has only as many as the groups. */
    public List<double[]> draws(double[][] parameters, double[][] groups) {
        List<double[]> draws = readsGroups.stream()
                .map(reads -> new double[reads ? groups.length : parameters.length])
                .toList();
        double[] values = new double[given + names.size()];
        for (int m = 0; m < parameters.length && !names.isEmpty(); m++) {
            System.arraycopy(parameters[m], 0, values, 0, free);
            if (m < groups.length) {
                System.arraycopy(groups[m], 0, values, free, given - free);
            }
            for (int k = 0; k < names.size(); k++) {
                if (m < draws.get(k).length) {
                    values[given + k] = functions.get(k).applyAsDouble(values);
                    draws.get(k)[m] = values[given + k];
                }
            }
        }
        return draws;
    }

    /** Those draws as so many rows, with NaN where one has run out. None if nothing is derived. */
    public static double[][] rows(List<double[]> draws, int count) {
        double[][] rows = new double[draws.isEmpty() ? 0 : count][];
        Arrays.setAll(
                rows,
                m -> draws.stream()
                        .mapToDouble(own -> m < own.length ? own[m] : Double.NaN)
                        .toArray());
        return rows;
    }
}
