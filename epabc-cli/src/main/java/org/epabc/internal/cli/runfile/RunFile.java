package org.epabc.internal.cli.runfile;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.api.Option;
import org.epabc.internal.cli.table.TableFormat;
import org.epabc.internal.cli.table.Tables;
import org.epabc.internal.plugins.Kind;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.prior.PriorSpec;
import org.epabc.internal.run.Choice;
import org.epabc.internal.run.RunSpec;
import org.epabc.internal.run.Settings;
import org.epabc.internal.text.Suggestions;
import org.jspecify.annotations.Nullable;

/** A run file with its overrides. Immutable. Each part is checked when it is asked for, and a refusal names its line. */
public final class RunFile {
    static final List<String> KEYS = List.of(
            "model",
            "data",
            "prior",
            "group",
            "constraints",
            "derived",
            "forecast",
            "likelihood",
            "trained",
            "outliers",
            "gaps",
            "epsilon",
            "seed",
            "accuracy",
            "max-simulations",
            "max-time",
            "max-passes",
            "damping",
            "norm",
            "scale-summaries",
            "refine",
            "adjust",
            "simulator-timeout",
            "family",
            "scheduler",
            "updater",
            "emulator",
            "summary",
            "executor",
            "plugins",
            "tables",
            "title",
            "format");

    private static final int FORMAT = 1;
    private static final String SPARE_KEY = "x-";

    private static final Map<String, String> DEFAULTS = Map.of(
            "family",
            "gaussian",
            "scheduler",
            "block-parallel",
            "updater",
            "recycling",
            "emulator",
            "network",
            "executor",
            "threads");

    /** How a message about a key starts: "prior.sd: ..." or "accuracy must ...". */
    private static final Pattern ABOUT_KEY = Pattern.compile("([a-z-]+)(?:\\.([^:]+?))?(?::| must) ");

    private final Node.Mapping root;

    private RunFile(Node.Mapping root) {
        this.root = root;
    }

    public static RunFile read(Path file) {
        return parse(RunFileText.read(file), file, line -> file + ", line " + line);
    }

    /** The settings that a result file records. */
    public static RunFile recorded(String settings, Path result) {
        return parse(settings, result, line -> result + ", run.settings");
    }

    private static RunFile parse(String text, Path file, IntFunction<String> place) {
        Path folder = Objects.requireNonNullElse(file.getParent(), Path.of(""));
        Origin whole = new Origin(file.toString(), folder, false);
        Node document = YamlReader.read(text, line -> new Origin(place.apply(line), folder, false));
        if (!(document instanceof Node.Mapping keys)) {
            throw whole.refuse((document == null ? "the file is empty." : "this is not a run file.")
                    + " A run file has a 'key: value' line each for model, data and prior;"
                    + " 'epabc init' writes one.");
        }
        // The format comes first, since a newer one explains any key that is unknown here.
        requireKnownFormat(keys);
        Map<String, Node> entries = new LinkedHashMap<>(keys.entries());
        entries.keySet().removeIf(key -> key.startsWith(SPARE_KEY));
        entries.forEach(RunFile::requireKnownKey);
        return new RunFile(new Node.Mapping(entries, whole));
    }

    private static void requireKnownKey(String key, Node value) {
        if (!KEYS.contains(key)) {
            String hint = Suggestions.nearest(key, KEYS).isPresent()
                    ? ""
                    : " If it only holds a value for aliases, call it " + Suggestions.quote(SPARE_KEY + key) + ".";
            throw value.origin().refuse(Suggestions.unknown("key", key, KEYS) + hint);
        }
    }

    /** The arguments of a call from the Python or R package. Only its plugins are ready before {@link #completeCall}. */
    public static RunFile readCall(Path file) {
        return new RunFile(Call.read(file));
    }

    /** The run that a call means, now that its model's options are known. */
    public RunFile completeCall(Registry registry) {
        requireKnownFormat(root);
        if (!namesModel()) {
            root.entries().forEach(RunFile::requireKnownKey);
            return this;
        }
        List<String> options =
                registry.find(Kind.MODEL, choice(Kind.MODEL, registry).name()).provider().options().stream()
                        .map(Option::name)
                        .toList();
        return new RunFile(Call.complete(root, component(Kind.MODEL), options));
    }

    /** A run that names one component and nothing else, for commands that need no file. */
    public static RunFile naming(Kind<?> kind, String name) {
        Origin origin = Origin.flag("");
        return new RunFile(new Node.Mapping(Map.of(kind.key(), new Node.Text(name, origin)), origin));
    }

    /** This run with one {@code KEY=VALUE} applied. Messages quote the flag as it was typed. */
    public RunFile with(String assignment, String flag) {
        Node.Mapping changed = Overrides.apply(root, assignment, Origin.flag(flag));
        requireKnownFormat(changed);
        return new RunFile(changed);
    }

    public Settings settings() {
        return locating(() -> SettingsReader.read(root));
    }

    public List<Path> plugins() {
        return items("plugins")
                .map(node -> existing(node, "plugins", UnaryOperator.identity()))
                .toList();
    }

    public Path data() {
        return existing(required("data", "data: observations.csv"), "data", Tables::file);
    }

    /** The file of the likelihood to start from. */
    public Optional<Path> trained() {
        return root.get("trained").map(node -> existing(node, "trained", UnaryOperator.identity()));
    }

    /** Only a run with a trained likelihood can do without. */
    private boolean namesModel() {
        return root.get("model").isPresent() || root.get("trained").isEmpty();
    }

    public TableFormat tableFormat() {
        return root.get("tables")
                .map(node -> node.mapping("tables", "{decimal: comma}"))
                .map(keys -> {
                    keys.allow("key of tables", TableFormat.KEYS);
                    return locating(() -> TableFormat.parse(keys.plain()));
                })
                .orElse(TableFormat.AUTO);
    }

    public RunSpec spec(Registry registry, int threads) {
        return new RunSpec(
                namesModel() ? choice(Kind.MODEL, registry) : RunSpec.NO_MODEL,
                prior(),
                root.get("summary").isPresent() ? choice(Kind.SUMMARY, registry) : null,
                choice(Kind.FAMILY, registry),
                choice(Kind.SCHEDULER, registry),
                choice(Kind.UPDATER, registry),
                choice(Kind.EXECUTOR, registry),
                threads,
                choice(Kind.EMULATOR, registry),
                trained().map(Path::toString).orElse(null));
    }

    /** Whether the file chooses this component. */
    public boolean names(Kind<?> kind, String name) {
        return component(kind).get("name").map(Node::plain).equals(Optional.of(name));
    }

    /** The component of this kind, with each path among its options made relative to the working directory. */
    public Choice choice(Kind<?> kind, Registry registry) {
        Node.Mapping written = component(kind);
        String name = written.get("name")
                .map(node -> node.scalar(kind + ".name").text())
                .or(() -> Optional.ofNullable(DEFAULTS.get(kind.key())))
                .orElseThrow(() -> written.origin()
                        .refuse(kind
                                + " needs a name beside its options, as in {name: ...}. 'epabc list' shows them."));
        Map<String, Object> options = written.with("name", null).plain();
        for (Option option :
                locating(() -> registry.find(kind, name)).provider().options()) {
            if (option.type() == Option.Type.TABLE || option.type() == Option.Type.FILE) {
                UnaryOperator<Path> file = option.type() == Option.Type.TABLE ? Tables::file : UnaryOperator.identity();
                written.get(option.name())
                        .or(() -> option.defaultValue()
                                .filter(String.class::isInstance)
                                .map(path -> new Node.Text(path.toString(), root.origin())))
                        .map(node -> existing(node, kind + "." + option.name(), file))
                        .ifPresent(path -> options.put(option.name(), path.toString()));
            }
        }
        return new Choice(name, options);
    }

    /** The run's numbers, switches and table format under their keys, with the defaults filled in. */
    public Map<String, Object> describeSettings() {
        Map<String, Object> keys = SettingsReader.describe(settings());
        root.get("title").ifPresent(title -> keys.put("title", title.plain()));
        root.get("tables").ifPresent(tables -> keys.put("tables", tables.plain()));
        return keys;
    }

    /** Runs a step whose refusals may start with a key of this file, and puts that key's place before them. */
    public <T> T locating(Supplier<T> step) {
        try {
            return step.get();
        } catch (InputException e) {
            Matcher about = ABOUT_KEY.matcher(String.valueOf(e.getMessage()));
            if (about.lookingAt() && KEYS.contains(about.group(1))) {
                throw find(about.group(1), about.group(2)).origin().refuse(String.valueOf(e.getMessage()));
            }
            throw e;
        }
    }

    /** A file without the key has format 1, in every release. */
    private static void requireKnownFormat(Node.Mapping keys) {
        keys.get("format").ifPresent(node -> {
            long format = node.scalar("format").whole("format", 1, Integer.MAX_VALUE);
            if (format > FORMAT) {
                throw node.origin()
                        .refuse("the run file has format " + format + ", which is newer than this release reads ("
                                + FORMAT + "). Upgrade epabc.");
            }
        });
    }

    /** The value that lies nearest to a key and its subkey. */
    private Node find(String key, @Nullable String subkey) {
        Node node = root.get(key).orElse(root);
        if (root.get(key).isPresent() && node instanceof Node.Mapping mapping) {
            // A prior's part, such as drift.each, lies on the parameter's line.
            String name = subkey == null ? "name" : subkey;
            return mapping.get(name)
                    .or(() -> mapping.get(name.replaceFirst("(\\.(each|mean|sd|intercept|slopes))+$", "")))
                    .orElse(node);
        }
        return node;
    }

    private Node.Mapping component(Kind<?> kind) {
        Node node = DEFAULTS.containsKey(kind.key())
                ? root.get(kind.key()).orElse(new Node.Mapping(Map.of(), root.origin()))
                : required(kind.key(), kind + ": NAME");
        return node instanceof Node.Text
                ? new Node.Mapping(Map.of("name", node), node.origin())
                : node.mapping(kind.key(), "{name: NAME, OPTION: VALUE}, or a name alone");
    }

    public PriorSpec prior() {
        return new PriorSpec(
                root.get("prior")
                        .map(node -> node.mapping("prior", "{mean: normal(0, 1), sd: lognormal(0, 1)}")
                                .plain())
                        .orElseGet(LinkedHashMap::new),
                root.get("group").map(node -> node.scalar("group").text()).orElse(null),
                items("constraints")
                        .map(node -> node.scalar("constraints").text())
                        .toList());
    }

    /** The items of a list, or the one value that stands in its place. */
    private Stream<Node> items(String key) {
        return root.get(key).stream()
                .flatMap(node -> node instanceof Node.Sequence list ? list.items().stream() : Stream.of(node));
    }

    private Node required(String key, String example) {
        return root.get(key)
                .orElseThrow(() ->
                        root.origin().refuse("the key '" + key + "' is missing. Add it, as in '" + example + "'."));
    }

    /** The path that a value names. {@code file} gives the file behind it, which for a workbook drops the sheet. */
    private static Path existing(Node node, String key, UnaryOperator<Path> file) {
        Path path = node.scalar(key).path(key);
        if (Files.notExists(file.apply(path))) {
            throw node.origin()
                    .refuse(key + ": there is no file " + path + ". Check the path, which is relative to the "
                            + (node.origin().isFlag() ? "working directory." : "run file."));
        }
        return path;
    }
}
