package org.epabc.internal.prior;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.epabc.api.Formula;
import org.epabc.api.InputException;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.epabc.internal.prior.Entries.Entry;
import org.epabc.internal.text.Numbers;
import org.epabc.internal.text.Suggestions;

/** Reads the entry of a parameter that has a formula. */
final class PredictorReader {
    private static final List<String> KEYS = List.of("formula", "intercept", "slopes", "sd", "correlation");
    private static final Pattern LKJ = Pattern.compile("(?i)lkj\\s*+\\(([^()]*+)\\)");
    private static final String INTERCEPT = "intercept";

    private final PriorReader reader;
    private final String name;
    private final Entry entry;
    private final Map<?, ?> written;
    private final Formula formula;

    PredictorReader(PriorReader reader, String name, Entry entry, Table data) {
        this.reader = reader;
        this.name = name;
        this.entry = entry;
        written = (Map<?, ?>) entry.value();
        for (Object key : written.keySet()) {
            if (!KEYS.contains(String.valueOf(key))) {
                throw entry.refuse(Suggestions.unknown("key", String.valueOf(key), KEYS));
            }
        }
        if (!(written.get("formula") instanceof String text)) {
            throw entry.refuse("'formula' takes one text, such as 1 + dose + (1 | subject).");
        }
        try {
            formula = Formula.of(text, data);
        } catch (InputException e) {
            throw entry.refuse(String.valueOf(e.getMessage()));
        }
    }

    Source.Predictor read(Range range) {
        List<Source> coefficients = new ArrayList<>();
        requireKnown("slopes", Stream.concat(formula.terms().stream(), formula.names().stream()));
        for (int j = 0; j < formula.names().size(); j++) {
            String own = formula.names().get(j);
            Entry prior = own.equals(INTERCEPT)
                    ? part(INTERCEPT, List.of(), "normal(0, 2)")
                    : part("slopes", List.of(own, formula.terms().get(j)), "normal(0, 1)");
            coefficients.add(reader.single(name + "." + own, Range.REAL, prior));
        }
        requireKnown("sd", formula.effects().stream().map(Formula.Effects::grouping));
        List<Effects> effects = formula.effects().stream().map(this::effects).toList();
        requireUsed(INTERCEPT, formula.names().contains(INTERCEPT), "no intercept");
        requireUsed("slopes", formula.names().stream().anyMatch(own -> !own.equals(INTERCEPT)), "no other term");
        requireUsed("sd", !effects.isEmpty(), "no part such as (1 | subject)");
        return new Source.Predictor(new Link(range), coefficients, formula::design, effects, formula.columns());
    }

    private Effects effects(Formula.Effects part) {
        String suffix = "[" + part.grouping() + "]";
        List<String> names = part.names().stream().map(own -> name + "." + own).toList();
        Entry prior = part("sd", List.of(part.grouping()), "halfnormal(1)");
        List<Source> sds = names.stream()
                .map(own -> reader.single(own + ".sd" + suffix, Range.POSITIVE, prior))
                .toList();
        Correlations correlations =
                part.correlated() ? new Correlations(names.size(), reader.free().size(), shape()) : Correlations.NONE;
        for (int i = 0; i < correlations.size(); i++) {
            for (int j = 0; j < i; j++) {
                reader.add((FreePrior)
                        correlations.partial(names.get(j) + "." + part.names().get(i) + ".cor" + suffix, 0));
            }
        }
        return new Effects(part.grouping(), names, sds, correlations, part::labels, part::design, null);
    }

    private double shape() {
        Matcher call = LKJ.matcher(String.valueOf(Objects.requireNonNullElse(written.get("correlation"), "lkj(1)"))
                .strip());
        double shape = call.matches() ? Numbers.parse(call.group(1)).orElse(0) : 0;
        if (!(shape >= 0.1 && shape <= 1e6)) {
            throw entry.refuse(
                    "'correlation' takes lkj(shape) with a positive shape: lkj(1) is uniform, and lkj(2) favours small correlations.");
        }
        return shape;
    }

    /** One prior, or that of the first of these names in a map. */
    private Entry part(String key, List<String> names, String example) {
        Object value = written.get(key);
        if (value instanceof Map<?, ?> map && !names.isEmpty()) {
            value = names.stream()
                    .filter(map::containsKey)
                    .findFirst()
                    .map(map::get)
                    .orElse(null);
        }
        if (value == null) {
            String lacking = written.get(key) == null ? "" : " for " + Suggestions.quote(names.get(names.size() - 1));
            throw entry.refuse(
                    "the formula needs a prior under '" + key + "'" + lacking + ", such as " + example + ".");
        }
        return new Entry(entry.key() + "." + key, value);
    }

    private void requireKnown(String key, Stream<String> names) {
        List<String> known =
                names.filter(own -> !own.equals(INTERCEPT)).distinct().toList();
        for (Object given : written.get(key) instanceof Map<?, ?> map ? map.keySet() : Set.of()) {
            if (!known.contains(String.valueOf(given))) {
                throw entry.refuse("under '" + key + "', " + Suggestions.unknown("name", String.valueOf(given), known));
            }
        }
    }

    /** A prior that serves nothing shows that the formula is not the one that was meant. */
    private void requireUsed(String key, boolean used, String lack) {
        if (written.containsKey(key) && !used) {
            throw entry.refuse("there is a prior under '" + key + "', but the formula has " + lack
                    + ". Add it, or remove that prior.");
        }
    }
}
