package org.epabc.internal.prior;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.epabc.api.InputException;
import org.epabc.api.Parameter;
import org.epabc.internal.text.Suggestions;

/**
 * Finds the entry of the run file's {@code prior} that serves each parameter. {@code beta} serves every {@code beta[...]}
 * that has no entry of its own, with one prior for all or with a list.
 */
final class Entries {
    private final Map<String, ?> written;
    private final List<String> names;
    private final Set<String> known = new LinkedHashSet<>();

    /** What is written under a key, or under a part of it such as {@code drift.each}. */
    record Entry(String key, Object value) {
        InputException refuse(String problem) {
            return new InputException("prior." + key + ": " + problem);
        }

        /** What this entry gives to one of several elements. */
        Entry element(String name, List<String> elements) {
            if (!(value instanceof List<?> list)) {
                return this;
            }
            if (list.size() != elements.size()) {
                throw refuse("the list has " + list.size() + (list.size() == 1 ? " prior" : " priors") + " for "
                        + String.join(", ", elements) + ". Give one for each, or one prior with no brackets for all.");
            }
            return new Entry(key, list.get(elements.indexOf(name)));
        }
    }

    /** Refuses a key that serves no parameter, and then a parameter that no key serves. */
    Entries(Map<String, ?> written, List<Parameter> parameters) {
        this.written = written;
        names = parameters.stream().map(Parameter::name).toList();
        for (String name : names) {
            int bracket = name.indexOf('[');
            if (bracket > 0 && name.endsWith("]")) {
                known.add(name.substring(0, bracket));
            }
            known.add(name);
        }
        for (String key : written.keySet()) {
            // Whether a key names a level shows only once the levels are known.
            if (names.stream().noneMatch(name -> name.equals(key) || isPart(name, key) || isPart(key, name))) {
                throw unknown(key);
            }
        }
        requireAll(parameters);
    }

    Entry of(String parameter) {
        String key = keyOf(parameter).orElseThrow();
        known.add(key);
        Entry entry = new Entry(key, Objects.requireNonNull(written.get(key)));
        return key.equals(parameter)
                ? entry
                : entry.element(
                        parameter,
                        names.stream().filter(name -> isPart(name, key)).toList());
    }

    /** The entry of one level, such as {@code drift[high]}: its own, or else its share of {@code each}. */
    Entry ofLevel(String name, List<String> levels, Entry each) {
        known.add(name);
        Object own = written.get(name);
        return own == null ? each.element(name, levels) : new Entry(name, own);
    }

    /** Refuses a key that looked like a level and is none. */
    void requireAllKnown() {
        written.keySet().stream()
                .filter(key -> !known.contains(key))
                .findFirst()
                .ifPresent(key -> {
                    throw unknown(key);
                });
    }

    private Optional<String> keyOf(String parameter) {
        return written.keySet().stream()
                .filter(key -> key.equals(parameter) || (isPart(parameter, key) && !names.contains(key)))
                .filter(key -> written.get(key) != null)
                .max(Comparator.comparingInt(String::length));
    }

    private void requireAll(List<Parameter> parameters) {
        List<Parameter> missing = parameters.stream()
                .filter(parameter -> keyOf(parameter.name()).isEmpty())
                .toList();
        if (!missing.isEmpty()) {
            throw new InputException("prior: there is no prior for "
                    + missing.stream()
                            .map(parameter -> "'" + parameter.name() + "'")
                            .collect(Collectors.joining(", "))
                    + ". Give each parameter one, such as '" + missing.get(0).name() + ": "
                    + Priors.example(missing.get(0).range()) + "', or hold it constant with fixed(value).");
        }
    }

    private InputException unknown(String key) {
        return new InputException("prior." + key + ": " + Suggestions.unknown("parameter", key, known));
    }

    private static boolean isPart(String name, String whole) {
        return name.startsWith(whole + "[") && name.endsWith("]");
    }
}
