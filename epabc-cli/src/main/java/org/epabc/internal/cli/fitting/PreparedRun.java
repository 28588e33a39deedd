package org.epabc.internal.cli.fitting;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.epabc.api.Option;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.internal.cli.input.InputFiles;
import org.epabc.internal.cli.input.LevelOrder;
import org.epabc.internal.cli.installation.Installation;
import org.epabc.internal.cli.runfile.RunFile;
import org.epabc.internal.cli.store.OutputFolder;
import org.epabc.internal.cli.store.RunIdentity;
import org.epabc.internal.learning.TrainedFile;
import org.epabc.internal.plugins.Kind;
import org.epabc.internal.plugins.PluginJars;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.plugins.Wiring;
import org.epabc.internal.run.Choice;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Likelihood;
import org.epabc.internal.run.RunSpec;
import org.epabc.internal.run.Settings;
import org.epabc.result.Result;
import org.jspecify.annotations.Nullable;

/** A run whose files are read and whose components are made. */
final class PreparedRun implements AutoCloseable {
    private final RunFile file;
    private final Registry registry;
    private final InputFiles inputs;
    private Settings settings;
    private final RunSpec spec;
    private final Table data;
    private final Components components;

    /** Takes over the registry, unless it throws. */
    PreparedRun(Path path, RunFile file, Registry registry, int threads) {
        this.file = file;
        this.registry = registry;
        settings = file.settings();
        spec = file.spec(registry, threads);
        inputs = new InputFiles(file.tableFormat());
        inputs.add(path);
        data = inputs.table(file.data().toString());
        registry.plugins().forEach(plugin -> PluginJars.of(plugin).forEach(inputs::add));
        components = file.locating(() -> Wiring.resolve(spec, registry, inputs, data));
        file.trained().map(TrainedFile::at).ifPresent(inputs::add);
    }

    Components components() {
        return components;
    }

    Table data() {
        return data;
    }

    Settings settings() {
        return settings;
    }

    /** Makes a run that leaves the method open go on counting, if its checkpoint did. */
    void goOnAsSaved(OutputFolder out) {
        if (settings.likelihood() == Likelihood.AUTO && out.resumesCounting()) {
            settings = settings.toBuilder().likelihood(Likelihood.COUNTED).build();
        }
    }

    /** What had to be guessed while the tables were read. */
    List<Warning> warnings() {
        return Stream.concat(
                        inputs.warnings().stream(),
                        LevelOrder.warnings(spec.prior().laws(), data).stream())
                .toList();
    }

    List<Path> inputPaths() {
        return List.copyOf(inputs.digests().keySet());
    }

    /** Runs a step of the engine, and puts the file and line before a refusal that is about a key. */
    <T> T locating(Supplier<T> step) {
        return file.locating(step);
    }

    /** What a checkpoint belongs to. Files count by their contents, so a run may be moved or resumed from elsewhere. */
    RunIdentity identity(String command) {
        Choice summary = spec.summary();
        Choice emulator = spec.emulator();
        RunSpec placeless = new RunSpec(
                namesModel() ? withoutDefaults(Kind.MODEL, spec.model()) : spec.model(),
                spec.prior(),
                summary == null ? null : withoutDefaults(Kind.SUMMARY, summary),
                withoutDefaults(Kind.FAMILY, spec.family()),
                withoutDefaults(Kind.SCHEDULER, spec.scheduler()),
                withoutDefaults(Kind.UPDATER, spec.updater()),
                spec.executor(),
                spec.threads(),
                emulator == null ? null : withoutDefaults(Kind.EMULATOR, emulator),
                spec.trained());
        RunIdentity identity = RunIdentity.of(command, placeless, settings).with("data", data);
        for (Map.Entry<Kind<?>, Choice> chosen : choices().entrySet()) {
            boolean unused = chosen.getKey().equals(Kind.EMULATOR) && settings.likelihood() == Likelihood.COUNTED;
            if (!chosen.getKey().equals(Kind.EXECUTOR) && !unused) {
                Kind<?> kind = chosen.getKey();
                Choice choice = chosen.getValue();
                identity = withJars(identity, kind, choice)
                        .withDefaults(kind.key(), new Choice(choice.name(), options(kind, choice)));
            }
        }
        return identity;
    }

    /** The {@code run} block of a result: what is needed to repeat it. */
    Map<String, Object> provenance(List<String> arguments, Result result) {
        Map<String, Object> keys = resolved();
        if (!result.method().likelihood().equals("known")) {
            keys.put("likelihood", result.method().likelihood());
        }
        keys.put("refine", settings.refine() || result.refinement() != null);
        Map<String, Object> run = provenance(arguments);
        run.put("settings", keys);
        run.put("likelihoodReason", result.method().reason());
        return run;
    }

    /** The same for many fits, which each choose their own method. */
    Map<String, Object> provenance(List<String> arguments) {
        Map<String, Object> run = new LinkedHashMap<>();
        run.put("version", Installation.version());
        run.put("command", Stream.concat(Stream.of("epabc"), arguments.stream()).toList());
        run.put("settings", resolved());
        run.put("inputs", inputs.digests());
        run.put("platform", Installation.platform());
        return run;
    }

    @Override
    public void close() {
        try (registry) {
            components.close();
        }
    }

    /** The run file with every default and with absolute paths, so that it repeats the run from anywhere. */
    private Map<String, Object> resolved() {
        Map<String, Object> keys = new LinkedHashMap<>();
        if (namesModel()) {
            keys.put("model", describe(Kind.MODEL, spec.model()));
        }
        file.trained().ifPresent(path -> keys.put("trained", InputFiles.absolute(path)));
        keys.put("data", InputFiles.absolute(file.data()));
        keys.put("prior", spec.prior().laws());
        Optional.ofNullable(spec.prior().group()).ifPresent(group -> keys.put("group", group));
        if (!spec.prior().constraints().isEmpty()) {
            keys.put("constraints", spec.prior().constraints());
        }
        keys.putAll(file.describeSettings());
        choices().forEach((kind, choice) -> keys.put(kind.key(), describe(kind, choice)));
        if (!registry.plugins().isEmpty()) {
            keys.put(
                    "plugins",
                    registry.plugins().stream().map(InputFiles::absolute).toList());
        }
        return keys;
    }

    private Map<String, Object> describe(Kind<?> kind, Choice choice) {
        Map<String, Object> keys = new LinkedHashMap<>(Map.of("name", choice.name()));
        options(kind, choice).forEach((name, value) -> {
            if (!(value instanceof Table || value instanceof Path)) {
                keys.put(name, value);
            } else if (choice.options().get(name) instanceof String path) {
                keys.put(name, InputFiles.absolute(Path.of(path)));
            }
        });
        return keys;
    }

    /** Leaves out each option at its default, so that a release may add options and still resume older checkpoints. */
    private Choice withoutDefaults(Kind<?> kind, Choice choice) {
        Map<String, Object> values = new LinkedHashMap<>(options(kind, choice));
        for (Option option : registry.find(kind, choice.name()).provider().options()) {
            option.defaultValue()
                    .filter(fallback -> isSame(fallback, values.get(option.name())))
                    .ifPresent(fallback -> values.remove(option.name()));
        }
        return new Choice(choice.name(), values);
    }

    private static boolean isSame(Object declared, @Nullable Object checked) {
        return (declared instanceof Number a && checked instanceof Number b)
                ? a.doubleValue() == b.doubleValue()
                : declared.equals(checked);
    }

    private RunIdentity withJars(RunIdentity start, Kind<?> kind, Choice choice) {
        RunIdentity identity = start;
        String origin = registry.find(kind, choice.name()).origin();
        for (Path jar : origin.equals(Registry.BUILT_IN) ? List.<Path>of() : PluginJars.of(Path.of(origin))) {
            identity = identity.withFile("plugin " + jar.getFileName(), jar);
        }
        return identity;
    }

    private boolean namesModel() {
        return components.reuse().namesModel();
    }

    private Map<Kind<?>, Choice> choices() {
        Map<Kind<?>, Choice> choices = new LinkedHashMap<>();
        if (namesModel()) {
            choices.put(Kind.MODEL, spec.model());
        }
        Optional.ofNullable(spec.summary()).ifPresent(summary -> choices.put(Kind.SUMMARY, summary));
        choices.put(Kind.FAMILY, spec.family());
        choices.put(Kind.SCHEDULER, spec.scheduler());
        choices.put(Kind.UPDATER, spec.updater());
        Optional.ofNullable(spec.emulator()).ifPresent(emulator -> choices.put(Kind.EMULATOR, emulator));
        choices.put(Kind.EXECUTOR, spec.executor());
        return choices;
    }

    private Map<String, Object> options(Kind<?> kind, Choice choice) {
        return Wiring.options(kind, choice, registry, inputs).asMap();
    }
}
