package org.epabc.internal.cli.example;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Option;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.epabc.internal.cli.input.InputFiles;
import org.epabc.internal.cli.output.Digits;
import org.epabc.internal.cli.table.Tables;
import org.epabc.internal.plugins.Kind;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.plugins.Resources;
import org.epabc.internal.plugins.Wiring;
import org.epabc.internal.prior.Link;
import org.epabc.internal.prior.Priors;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Choice;

/**
 * A run that is made from nothing but what a model declares: an example for each required option, a value and a prior
 * for each parameter, and data drawn at those values.
 *
 * @param data empty if the model cannot simulate
 * @param grouped whether the first parameter varies by group
 */
public record Example(Choice model, List<Parameter> parameters, double[] theta, Optional<Table> data, boolean grouped) {
    static final String RUN_FILE = "run.yaml";
    static final String DATA_FILE = "data.csv";
    private static final String GROUP = "group";

    /** The sd of the groups' values, on the scale of their population. */
    private static final double GROUP_SD = 0.3;

    /** The example for a model, some of whose options may be given. A required option with no example is refused. */
    public static Example of(Choice given, Registry registry, Resources resources, long seed) {
        return of(given, registry, resources, seed, 0);
    }

    /** The same with this many groups, among which the first parameter varies, or with none. */
    static Example of(Choice given, Registry registry, Resources resources, long seed, int groups) {
        Map<String, Object> options = new LinkedHashMap<>(given.options());
        for (Option option : registry.find(Kind.MODEL, given.name()).provider().options()) {
            option.example().ifPresent(example -> options.putIfAbsent(option.name(), example));
            boolean isPath = option.type() == Option.Type.TABLE || option.type() == Option.Type.FILE;
            if (isPath && options.get(option.name()) instanceof String path) {
                options.put(option.name(), InputFiles.absolute(Path.of(path)));
            }
            if (option.isRequired() && !options.containsKey(option.name())) {
                throw new InputException("the model '" + given.name() + "' needs the option '" + option.name()
                        + "' and has no example of it. Add --set model." + option.name() + "=VALUE: " + option.help());
            }
        }
        Choice choice = new Choice(given.name(), options);
        try (Model model = Wiring.model(choice, registry, resources)) {
            double[] theta =
                    model.parameters().stream().mapToDouble(Example::value).toArray();
            Optional<Table> data = groups == 0
                    ? DataSets.draw(model, theta, model.exampleSize(), null, seed)
                    : Optional.of(drawGroups(model, choice.name(), theta, groups, seed));
            return new Example(choice, model.parameters(), theta, data, groups > 0);
        }
    }

    private static Table drawGroups(Model model, String name, double[] theta, int groups, long seed) {
        Link link = new Link(model.parameters().get(0).range());
        RandomGenerator random = Streams.open(Streams.key(seed, "groups"));
        List<Table> tables = new ArrayList<>();
        for (int group = 0; group < groups; group++) {
            double[] own = theta.clone();
            own[0] = link.toNatural(link.toWorking(theta[0]) + GROUP_SD * random.nextGaussian());
            tables.add(DataSets.draw(model, own, model.exampleSize(), null, random.nextLong())
                    .orElseThrow(() -> DataSets.cannotDraw(name)));
        }
        return DataSets.stacked(GROUP, group -> "g" + (group + 1), tables);
    }

    /** Each file's text by its name. */
    Map<String, String> files(List<Path> plugins) {
        Map<String, String> files = new LinkedHashMap<>();
        files.put(RUN_FILE, comment() + runFile(plugins));
        data.ifPresent(table -> files.put(DATA_FILE, csv(table)));
        model.options().forEach((name, value) -> {
            if (value instanceof Table table) {
                files.put(fileOf(name), csv(table));
            }
        });
        return files;
    }

    public String runFile(List<Path> plugins) {
        Map<String, Object> component = new LinkedHashMap<>(Map.of("name", model.name()));
        model.options().forEach((name, value) -> component.put(name, value instanceof Table ? fileOf(name) : value));
        StringBuilder text = new StringBuilder();
        text.append("model: " + yaml(model.options().isEmpty() ? model.name() : component) + "\n");
        text.append("data: " + DATA_FILE + (grouped ? "\ngroup: " + GROUP : "") + "\nprior:\n");
        for (int j = 0; j < theta.length; j++) {
            Parameter parameter = parameters.get(j);
            text.append("  " + yaml(parameter.name()) + ": "
                    + (grouped && j == 0 ? population() : prior(parameter.range(), theta[j])) + "\n");
        }
        text.append("# accuracy: 0.1  # the error allowed in each mean, in posterior sds; a larger one is quicker\n");
        if (!plugins.isEmpty()) {
            text.append("plugins: "
                    + yaml(plugins.stream().map(InputFiles::absolute).toList()) + "\n");
        }
        return text.toString();
    }

    private String comment() {
        if (data.isEmpty()) {
            return "# Put your data in " + DATA_FILE + ", and choose priors that suit them.\n";
        }
        String values = IntStream.range(0, theta.length)
                .mapToObj(j -> yaml(parameters.get(j).name()) + " = " + number(theta[j]))
                .collect(Collectors.joining(", "));
        return "# The data were simulated at " + values + ".\n"
                + (grouped
                        ? "# Each group has its own " + yaml(parameters.get(0).name())
                                + " around that value, with an sd of " + GROUP_SD + " on the "
                                + new Link(parameters.get(0).range()).name() + " scale.\n"
                        : "")
                + "# Replace them with your own, and choose priors that suit those.\n";
    }

    private String population() {
        double mean = new Link(parameters.get(0).range()).toWorking(theta[0]);
        return "{mean: \"normal(" + number(Math.rint(10 * mean) / 10) + ", 1)\", sd: halfnormal(0.5)}";
    }

    private static double value(Parameter parameter) {
        Range range = parameter.range();
        if (parameter.example().isPresent()) {
            return parameter.example().getAsDouble();
        }
        if (Double.isFinite(range.low())) {
            return Double.isFinite(range.high()) ? range.low() / 2 + range.high() / 2 : range.low() + 1;
        }
        return Double.isFinite(range.high()) ? range.high() - 1 : 0;
    }

    /** A prior inside the range, around the value. */
    private static String prior(Range range, double value) {
        if (Double.isFinite(range.high() - range.low())) {
            return Priors.example(range);
        }
        if (range.low() == 0 && value > 0) {
            return "lognormal(" + Digits.brief(Math.rint(10 * Math.log(value)) / 10, 4) + ", 0.5)";
        }
        String around = number(value) + ", " + Digits.brief(Math.max(1, Math.abs(value) / 2), 1);
        return range.equals(Range.REAL)
                ? "normal(" + around + ")"
                : "truncnormal(" + around + ", " + number(range.low()) + ", " + number(range.high()) + ")";
    }

    private static String number(double value) {
        return Digits.brief(value, 15);
    }

    private static String fileOf(String option) {
        String name = option.replaceAll("[^\\p{L}\\p{N}_-]", "_") + ".csv";
        return name.equalsIgnoreCase(DATA_FILE) ? "model-" + name : name;
    }

    private static String yaml(Object value) {
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> yaml(entry.getKey()) + ": " + yaml(entry.getValue()))
                    .collect(Collectors.joining(", ", "{", "}"));
        }
        if (value instanceof List<?> list) {
            return list.stream().map(Example::yaml).collect(Collectors.joining(", ", "[", "]"));
        }
        String text = value.toString();
        return text.matches("(?iU)(?!null$)[\\w./][\\w./+-]*") ? text : "'" + text.replace("'", "''") + "'";
    }

    private static String csv(Table table) {
        StringBuilder text = new StringBuilder();
        try {
            Tables.write(table, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }
}
