package org.epabc.internal.plugins;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Option;
import org.epabc.api.Options;
import org.epabc.api.Provider;
import org.epabc.internal.learning.Schema;
import org.epabc.internal.learning.TrainedFile;
import org.epabc.internal.learning.TrainedLikelihood;
import org.epabc.internal.reuse.ColumnsModel;
import org.epabc.internal.run.Choice;
import org.epabc.internal.run.RunSpec;
import org.epabc.internal.text.Suggestions;
import org.jspecify.annotations.Nullable;

/** A trained likelihood, with the means to read data for it where a run names no model. */
public record StoredModel(TrainedLikelihood trained, Registry registry, Resources resources) {

    static StoredModel read(Path path, RunSpec spec, Registry registry, Resources resources) {
        try {
            return new StoredModel(read(path, spec.emulator(), registry, resources), registry, resources);
        } catch (InputException e) {
            throw new InputException("trained: " + e.getMessage(), e);
        }
    }

    /** {@code chosen} is used if it is the emulator that the file names. */
    public static TrainedLikelihood read(Path path, @Nullable Choice chosen, Registry registry, Resources resources) {
        return TrainedFile.read(
                path,
                name -> Selection.of(
                                Kind.EMULATOR,
                                chosen != null && chosen.name().equals(name) ? chosen : Choice.of(name),
                                registry,
                                resources)
                        .create());
    }

    /**
     * The model that was trained, if it is installed and takes no file. So a trained likelihood never starts a program.
     * Otherwise the columns that it recorded stand in.
     */
    Selection<Model> model() {
        Schema schema = trained.schema();
        Optional<Choice> own = choice(Kind.MODEL);
        if (own.isPresent()) {
            return Selection.of(Kind.MODEL, own.get(), registry, resources);
        }
        Schema.Columns columns = schema.columns()
                .filter(found -> summary() == null)
                .orElseThrow(() -> new InputException(
                        "trained: the chunks of this likelihood are not plain rows of a table, so reading the data takes its model, "
                                + Suggestions.quote(schema.model())
                                + ". Add the key 'model', as in the run that trained it."));
        Provider<Model> provider = Provider.of(
                schema.model(),
                "",
                options -> new ColumnsModel(
                        schema.parameters(),
                        columns,
                        trained.ensemble().laws().get(0).coding().isSeries()));
        return new Selection<>(new Registry.Entry<>(Kind.MODEL, provider, Registry.BUILT_IN), Options.of(Map.of()));
    }

    @Nullable
    Choice summary() {
        return !trained.schema().settings().containsKey("summary")
                ? null
                : choice(Kind.SUMMARY)
                        .orElseThrow(
                                () -> new InputException(
                                        "trained: the likelihood is of a summary that is not installed, or that takes a file. Add the keys 'model' and 'summary', as in the run that trained it."));
    }

    private Optional<Choice> choice(Kind<?> kind) {
        Map<String, String> settings = trained.schema().settings();
        return registry.list(kind).stream()
                .map(Registry.Entry::provider)
                .filter(provider -> provider.name().equals(settings.get(kind.key())))
                .filter(provider -> provider.options().stream()
                        .noneMatch(option -> EnumSet.of(Option.Type.FILE, Option.Type.TABLE, Option.Type.MAP)
                                .contains(option.type())))
                .findFirst()
                .map(provider -> {
                    Map<String, Object> options = new LinkedHashMap<>();
                    for (Option option : provider.options()) {
                        Optional.ofNullable(settings.get(kind.key() + "." + option.name()))
                                .ifPresent(text -> options.put(
                                        option.name(),
                                        option.type() == Option.Type.TEXTS
                                                ? text.lines().toList()
                                                : text));
                    }
                    return new Choice(provider.name(), options);
                });
    }
}
