package org.epabc.internal.structure;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.epabc.api.Factor;
import org.epabc.api.Model;
import org.epabc.api.Warning;

/** What a model says as it makes factors. It is kept, not shown, since those factors may never be used. */
public final class Transcript implements Model.Context {
    private final RandomGenerator random;
    private final List<Factor> empty = new ArrayList<>();
    private final List<Warning> warnings = new ArrayList<>();
    private final Map<String, Object> notes = new LinkedHashMap<>();

    public Transcript(RandomGenerator random) {
        this.random = random;
    }

    @Override
    public RandomGenerator random() {
        return random;
    }

    @Override
    public void warn(Warning warning) {
        warnings.add(warning);
    }

    @Override
    public void note(String key, Object value) {
        notes.put(key, value);
    }

    @Override
    public void empty(Factor factor) {
        empty.add(factor);
    }

    /** What the empty rows would have. */
    List<Factor> empty() {
        return empty;
    }

    public List<Warning> warnings() {
        return List.copyOf(warnings);
    }

    public Map<String, Object> notes() {
        return Collections.unmodifiableMap(notes);
    }

    /** Takes over what was said about one group. */
    void add(String group, Transcript other) {
        other.warnings.forEach(warning ->
                warn(new Warning(warning.code(), "In group '" + group + "': " + warning.message(), warning.advice())));
        other.notes.forEach(notes::putIfAbsent);
    }

    /** Passes on the first warning of each kind, since every one of a thousand groups may have given it. */
    void replay(Model.Context context) {
        warnings.stream()
                .collect(Collectors.groupingBy(Warning::code, LinkedHashMap::new, Collectors.toList()))
                .forEach((code, alike) -> {
                    Warning first = alike.get(0);
                    String more = alike.size() == 1 ? "" : " The like was found " + (alike.size() - 1) + " more times.";
                    context.warn(new Warning(code, first.message() + more, first.advice()));
                });
        notes.forEach(context::note);
    }
}
