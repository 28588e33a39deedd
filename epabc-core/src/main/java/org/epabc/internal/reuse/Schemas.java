package org.epabc.internal.reuse;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Parameter;
import org.epabc.api.Table;
import org.epabc.internal.learning.Schema;
import org.epabc.internal.learning.TrainedLaw;
import org.epabc.internal.learning.TrainedLikelihood;
import org.epabc.internal.likelihood.learned.SharedLaw;
import org.epabc.internal.run.Choice;
import org.epabc.internal.run.Epsilon;
import org.epabc.internal.run.Recipe;
import org.epabc.internal.run.Settings;
import org.epabc.internal.tasks.Worker;
import org.epabc.internal.text.Suggestions;
import org.jspecify.annotations.Nullable;

/** Describes a run's model for a trained likelihood, and holds a later run to that description. */
public final class Schemas {
    private static final String DIGEST = "digest ";

    /** Options that say how a script is run, and not what it draws. */
    private static final Set<String> HOW_IT_RUNS = Set.of("interpreter", "runner", "timeout");

    private Schemas() {}

    public static Schema of(Worker worker, Settings settings, List<SharedLaw> laws) {
        SortedSet<String> columnOptions = new TreeSet<>();
        Recipe recipe = worker.components().recipe();
        Choice emulator = recipe == null ? null : recipe.spec().emulator();
        return new Schema(
                settings(worker, settings, columnOptions),
                columnOptions,
                worker.components().model().parameters(),
                ColumnSearch.of(worker.sites(), laws, worker.data()),
                emulator == null ? "" : emulator.name(),
                worker.sites().digest(worker.data()));
    }

    /** Refuses a run whose model is not the one that was trained. */
    public static void requireSame(TrainedLikelihood trained, Worker worker, Settings settings, List<SharedLaw> laws) {
        Schema schema = trained.schema();
        SortedSet<String> columnOptions = new TreeSet<>();
        SortedMap<String, String> own = settings(worker, settings, columnOptions);
        columnOptions.retainAll(schema.columnOptions());
        SortedSet<String> keys = new TreeSet<>(own.keySet());
        keys.addAll(schema.settings().keySet());
        for (String key : keys) {
            // Without a model, a run can differ only in what it says itself.
            boolean said =
                    worker.components().reuse().namesModel() || (own.containsKey(key) && !key.startsWith("model"));
            boolean namesColumn = columnOptions.contains(key)
                    || (key.equals("model.column")
                            && (!own.containsKey(key) || !schema.settings().containsKey(key)));
            if (said
                    && !namesColumn
                    && !Objects.equals(own.get(key), schema.settings().get(key))) {
                throw another("was trained with " + shown(key, schema.settings().get(key)) + ", and this run has "
                        + shown(key, own.get(key)));
            }
        }
        List<String> names = worker.components().model().parameters().stream()
                .map(Parameter::name)
                .toList();
        List<String> theirs = schema.parameters().stream().map(Parameter::name).toList();
        if (!names.equals(theirs)) {
            throw another("has the parameters " + String.join(", ", theirs) + ", and this run has "
                    + String.join(", ", names));
        }
        List<TrainedLaw> learned = trained.ensemble().laws();
        if (laws.size() != learned.size()
                || IntStream.range(0, laws.size()).anyMatch(k -> !isAlike(laws.get(k), learned.get(k)))) {
            throw another("was trained for chunks or covariates of another shape");
        }
        schema.columns().ifPresent(columns -> requireSameLabels(columns.features(), worker, laws.get(0)));
    }

    private static boolean isAlike(SharedLaw law, TrainedLaw learned) {
        return law.width() == learned.coding().width()
                && law.isSeries() == learned.coding().isSeries()
                && law.features(law.chunks()[0]).length == learned.features();
    }

    /** A model codes labels by those that its table has, so the same numbers may stand for other labels. */
    private static void requireSameLabels(List<Schema.Feature> features, Worker worker, SharedLaw law) {
        for (int j = 0; j < features.size(); j++) {
            Schema.Feature feature = features.get(j);
            if (!feature.labels().isEmpty()) {
                int place = j;
                double[] values = ColumnsModel.values(worker.data(), List.of(feature))[0];
                if (Arrays.stream(law.chunks())
                        .anyMatch(chunk -> worker.sites().row(chunk) < feature.lag()
                                || values[worker.sites().row(chunk) - feature.lag()] != law.features(chunk)[place])) {
                    throw another("was trained with other labels in " + Suggestions.quote(feature.column()));
                }
            }
        }
    }

    private static InputException another(String difference) {
        return new InputException(
                "trained: the likelihood " + difference + ". Use the model that it was trained for, or train again.");
    }

    private static String shown(String key, @Nullable String value) {
        return value == null
                ? "no " + key
                : value.startsWith(DIGEST)
                        ? "a " + key + " whose contents have the " + value.substring(0, DIGEST.length() + 8)
                        : key + " " + Suggestions.quote(value.replace("\n", ", "));
    }

    private static SortedMap<String, String> settings(Worker worker, Settings settings, Set<String> columnOptions) {
        SortedMap<String, String> keys = new TreeMap<>();
        Recipe recipe = worker.components().recipe();
        if (recipe != null) {
            add("model", recipe.spec().model(), worker.data(), keys, columnOptions);
            Optional.ofNullable(recipe.spec().summary())
                    .ifPresent(summary -> add("summary", summary, worker.data(), keys, columnOptions));
        }
        if (settings.epsilon() instanceof Epsilon.Fixed fixed && fixed.value() > 0) {
            keys.put("epsilon", Double.toString(fixed.value()));
            keys.put("norm", settings.norm().name().toLowerCase(Locale.ROOT));
            if (settings.scaleSummaries()) {
                keys.put("scale-summaries", Arrays.toString(worker.sites().scales(0)));
            }
        }
        return keys;
    }

    private static void add(
            String key, Choice choice, Table data, Map<String, String> keys, Set<String> columnOptions) {
        keys.put(key, choice.name());
        choice.options().forEach((name, value) -> {
            if (HOW_IT_RUNS.contains(name)) {
                return;
            }
            keys.put(key + "." + name, text(value));
            // The order of several columns is part of the law, so only one alone may be renamed.
            if (value instanceof String column && data.find(column) >= 0) {
                columnOptions.add(key + "." + name);
            }
        });
    }

    private static String text(Object value) {
        if (value instanceof Path file) {
            try {
                // A checkout on another system may change the line ends.
                return digest(new String(Files.readAllBytes(file), StandardCharsets.ISO_8859_1).replace("\r\n", "\n"));
            } catch (IOException e) {
                throw new InputException(file + " cannot be read: " + e.getMessage(), e);
            }
        }
        if (value instanceof Table table) {
            return digest(IntStream.range(0, table.rows() * table.columns().size())
                    .mapToObj(at -> table.text(
                            at / table.columns().size(), at % table.columns().size()))
                    .collect(Collectors.joining("\n")));
        }
        return value instanceof List<?> items
                ? items.stream().map(String::valueOf).collect(Collectors.joining("\n"))
                : String.valueOf(value);
    }

    private static String digest(String text) {
        return DIGEST + Hashing.sha256().hashString(text, StandardCharsets.UTF_8);
    }
}
