package org.epabc.internal.prior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.epabc.api.InputException;
import org.epabc.api.Levels;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.epabc.internal.prior.Entries.Entry;
import org.epabc.internal.text.Suggestions;
import org.jspecify.annotations.Nullable;

/** Turns the priors as written into free parameters, and a source for each parameter of the model. */
final class PriorReader {
    /** A Gaussian site then has 495 moments, and simulations cannot estimate many more. */
    private static final int MOST_IN_ROW = 30;

    /** A result holds their whole covariance. */
    private static final int MOST_FREE = 1000;

    private static final String BY_LEVEL = "{by: COLUMN, each: PRIOR}";
    private static final String BY_GROUP = "{mean: PRIOR, sd: PRIOR}";

    private final Entries entries;
    private final Range familySupport;
    private final @Nullable String group;
    private final @Nullable Table data;
    private final List<FreePrior> free = new ArrayList<>();
    private final List<Source> sources = new ArrayList<>();
    private final List<Source.Predictor> predictors = new ArrayList<>();
    private final Map<String, Source> named = new LinkedHashMap<>();

    PriorReader(PriorSpec written, List<Parameter> parameters, Range familySupport, @Nullable Table data) {
        entries = new Entries(written.laws(), parameters);
        this.familySupport = familySupport;
        group = written.group();
        this.data = data;
        for (Parameter parameter : parameters) {
            Entry entry = entries.of(parameter.name());
            boolean byLevel =
                    entry.value() instanceof Map<?, ?> map && (map.containsKey("by") || map.containsKey("each"));
            sources.add(byLevel ? byLevel(parameter, entry) : source(parameter.name(), parameter.range(), entry));
        }
        entries.requireAllKnown();
        checkCount();
    }

    List<FreePrior> free() {
        return List.copyOf(free);
    }

    List<Source> sources() {
        return List.copyOf(sources);
    }

    List<Source.Predictor> predictors() {
        return List.copyOf(predictors);
    }

    boolean isUnbounded() {
        return familySupport.equals(Range.REAL);
    }

    /** All that a constraint might name. */
    Map<String, Source> named() {
        return named;
    }

    private Source source(String name, Range range, Entry entry) {
        if (!(entry.value() instanceof Map<?, ?> map)) {
            return single(name, range, entry);
        }
        boolean hasFormula = map.containsKey("formula") || map.containsKey("intercept") || map.containsKey("slopes");
        if (!isUnbounded()) {
            throw entry.refuse("a parameter that " + (hasFormula ? "has a formula" : "varies by group")
                    + " needs 'family: gaussian'.");
        }
        if (hasFormula && data == null) {
            throw entry.refuse("its formula reads columns, so it needs data.");
        }
        Source.Predictor predictor = hasFormula
                ? new PredictorReader(this, name, entry, Objects.requireNonNull(data)).read(range)
                : byGroup(name, range, entry);
        predictors.add(predictor);
        return name(name, predictor);
    }

    private Source byLevel(Parameter parameter, Entry entry) {
        requireKeys(entry, Set.of("by", "each"));
        if (!(part(entry, "by").value() instanceof String column)) {
            throw entry.refuse("'by' takes the name of one column. To cross two, join their labels in a third.");
        }
        if (data == null) {
            throw entry.refuse("its levels come from the column " + Suggestions.quote(column) + ", so it needs data.");
        }
        Levels levels;
        try {
            levels = Levels.of(data, column);
        } catch (InputException e) {
            throw entry.refuse(String.valueOf(e.getMessage()));
        }
        int count = levels.names().size();
        if (count == 0 || count > MOST_FREE) {
            throw entry.refuse("the column " + Suggestions.quote(column)
                    + (count == 0
                            ? " is empty. Name one that gives each row a level."
                            : " has " + count + " levels, which is too many: at most " + MOST_FREE
                                    + " parameters can be free. Join some levels, or write 'group: " + column + "' and "
                                    + BY_GROUP + ", which draws their values from a population."));
        }
        List<String> names = levels.names().stream()
                .map(level -> parameter.name() + "[" + level + "]")
                .toList();
        List<Source> each = new ArrayList<>();
        for (String name : names) {
            each.add(source(name, parameter.range(), entries.ofLevel(name, names, part(entry, "each"))));
        }
        return name(
                parameter.name(),
                new Source.ByLevel(data.columns().get(data.column(column)), levels, List.copyOf(each)));
    }

    private Source.Predictor byGroup(String name, Range range, Entry entry) {
        requireKeys(entry, Set.of("mean", "sd"));
        String column = group;
        if (column == null) {
            throw entry.refuse("a 'mean' and an 'sd' make it vary by group, but the run has no groups. Add 'group:"
                    + " COLUMN' with the column that names them, or give one prior, such as " + Priors.example(range)
                    + ".");
        }

        Source mean = single(name + ".mean", Range.REAL, part(entry, "mean"));
        Source sd = single(name + ".sd", Range.POSITIVE, part(entry, "sd"));
        Population population = new Population(name, new Link(range), sources.size(), mean, sd);
        Function<Table, double[][]> ones =
                table -> Collections.nCopies(table.rows(), new double[] {1}).toArray(double[][]::new);
        Function<Table, List<String>> labels = table -> {
            Levels levels = Levels.of(table, column);
            // A row without a group is refused later, if it holds an observation.
            return Arrays.stream(levels.in(table))
                    .mapToObj(level -> levels.names().get(Math.max(0, level)))
                    .toList();
        };
        Effects effects = new Effects(column, List.of(name), List.of(sd), Correlations.NONE, labels, ones, population);
        return new Source.Predictor(population.link(), List.of(mean), ones, List.of(effects), List.of());
    }

    Source single(String name, Range range, Entry entry) {
        if (!(entry.value() instanceof String text)) {
            throw entry.refuse("'" + name + "' takes one prior, such as " + Priors.example(range)
                    + ", not a list or a map. Inside YAML's braces and brackets, put a prior in quotes.");
        }
        WrittenLaw written = WrittenLaw.parse(entry.key(), text);
        if (written.form() == Form.FIXED) {
            return name(name, new Source.Fixed(fixedValue(written, range)));
        }
        return add(freePrior(name, written, range));
    }

    Source add(FreePrior prior) {
        free.add(prior);
        return name(prior.name(), new Source.Shared(free.size() - 1));
    }

    private Source name(String name, Source source) {
        if (named.put(name, source) != null) {
            throw new InputException("prior: two parameters would be named " + Suggestions.quote(name)
                    + ". Rename a parameter, a column or a level.");
        }
        return source;
    }

    private static void requireKeys(Entry entry, Set<String> keys) {
        Set<?> found = ((Map<?, ?>) entry.value()).keySet();
        if (!found.equals(keys)) {
            throw entry.refuse(
                    "the map has the keys "
                            + found.stream()
                                    .map(key -> Suggestions.quote(String.valueOf(key)))
                                    .collect(Collectors.joining(", ", "{", "}"))
                            + ". Write " + BY_LEVEL + " for a value at each level of a column, " + BY_GROUP
                            + " for one in each group, the second as the first's 'each' for both, or {formula: ..., intercept: PRIOR, ...}.");
        }
    }

    private static Entry part(Entry entry, String key) {
        return new Entry(entry.key() + "." + key, Objects.requireNonNull(((Map<?, ?>) entry.value()).get(key)));
    }

    private void checkCount() {
        if (free.isEmpty()) {
            throw new InputException(
                    "prior: every parameter is fixed, so there is nothing to estimate. Give at least one a distribution.");
        }
        long inRow = sources.stream()
                .filter(source -> !(source instanceof Source.Fixed))
                .count();
        if (inRow > MOST_IN_ROW) {
            throw new InputException(
                    "prior: " + inRow + " parameters are free, and the limit is " + MOST_IN_ROW
                            + ". Hold some constant with fixed(value), or use a smaller model with formulas on its parameters.");
        }
        if (free.size() > MOST_FREE) {
            throw new InputException(
                    "prior: levels and coefficients make " + free.size() + " free parameters, and the limit is "
                            + MOST_FREE + ". Draw the levels' values from a population, as in (1 | column).");
        }
    }

    private static double fixedValue(WrittenLaw written, Range range) {
        if (!range.contains(written.arguments()[0])) {
            throw written.refuse("lies outside the parameter's range " + range + ". Choose a value inside it");
        }
        return written.arguments()[0];
    }

    private FreePrior freePrior(String name, WrittenLaw written, Range range) {
        Range support = written.form().support(written.arguments());
        if (support.low() < range.low() || support.high() > range.high()) {
            throw written.refuse("reaches outside the parameter's range " + range
                    + ". Choose a prior that stays inside it, such as " + Priors.example(range));
        }
        boolean positive = familySupport.equals(Range.POSITIVE);
        if (positive && !(support.low() == 0 && Double.isInfinite(support.high()))) {
            throw written.refuse("has the support " + support + ", but this family needs (0, inf). Use a gamma,"
                    + " exponential, lognormal or halfnormal prior, or 'family: gaussian'");
        }
        Law law = written.form().law(written.arguments());
        FreePrior prior = positive
                ? new FreePrior(name, support, new Scale.Identity(), new Law.Exponentiated(law))
                : new FreePrior(name, support, written.form().scale(written.arguments()), law);
        if (!prior.isComputable()) {
            throw written.refuse(
                    "is too wide or too narrow to compute with. Use less extreme numbers, or fixed(value)");
        }
        return prior;
    }
}
