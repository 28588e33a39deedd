package org.epabc.external.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Factor;
import org.epabc.api.Model;
import org.epabc.api.Options;
import org.epabc.api.Provider;
import org.epabc.api.Simulator;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Writes scripts, opens models on them, and checks that no process is left after each test. */
@Timeout(120)
abstract class ScriptTest {
    static final Table DATA = Table.ofColumn("y", 1, 2, 3);

    @TempDir
    Path folder;

    private final List<Model> models = new ArrayList<>();

    @AfterEach
    void leavesNoProcess() {
        models.forEach(Model::close);
        assertThat(ProcessHandle.current().children()).isEmpty();
    }

    Model model(Language language, String python, String r, Map<String, ?> options) {
        Map<String, Object> all = new HashMap<>(options);
        all.putIfAbsent("interpreter", List.of(language.interpreter()));
        return model(write(language.fileName, language.pick(python, r)), all);
    }

    Model model(Path script, Map<String, ?> options) {
        Model model = open(script, options);
        models.add(model);
        return model;
    }

    /** The parameters are {@code a} and {@code b}, unless the options name others. */
    static Model open(Path script, Map<String, ?> options) {
        Provider<Model> provider = new ExternalPlugin().models().get(0);
        Map<String, Object> values = new HashMap<>();
        provider.options().forEach(option -> option.defaultValue().ifPresent(x -> values.put(option.name(), x)));
        values.put("script", script);
        values.put("parameters", new TreeMap<>(Map.of("a", "real", "b", "real")));
        values.putAll(options);
        return provider.create(Options.of(values));
    }

    /** The folder's name would break any command that passed through a shell. */
    Path write(String name, String text) {
        try {
            return Files.writeString(
                    Files.createDirectories(folder.resolve("it's a $folder; (x)"))
                            .resolve(name),
                    text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static List<Factor.Simulated> factors(Model model, Table data) {
        Model.Context context = new Model.Context() {
            @Override
            public RandomGenerator random() {
                return new SplittableRandom(1);
            }

            @Override
            public void warn(Warning warning) {}

            @Override
            public void note(String key, Object value) {}
        };
        return model.factors(data, context).stream()
                .map(Factor.Simulated.class::cast)
                .toList();
    }

    static Simulator simulator(Model model) {
        return factors(model, DATA).get(0).simulator();
    }

    static double[] draw(Simulator simulator, long seed, int count, double[]... thetas) {
        double[] chunks = new double[thetas.length * count * simulator.length()];
        simulator.simulate(thetas, count, new SplittableRandom(seed), chunks);
        return chunks;
    }

    /** Draws at {@code thetas[m]} under the condition of {@code factors[m]}, as one batch. */
    static double[] drawEach(List<Factor.Simulated> factors, int count, double[]... thetas) {
        List<Simulator.Conditioned> simulators = factors.stream()
                .map(factor -> (Simulator.Conditioned) factor.simulator())
                .toList();
        assertThat(simulators)
                .extracting(Simulator.Conditioned::law)
                .containsOnly(simulators.get(0).law());
        double[][] conditions =
                simulators.stream().map(Simulator.Conditioned::condition).toArray(double[][]::new);
        double[] chunks = new double[thetas.length * count * simulators.get(0).length()];
        simulators.get(0).law().simulate(conditions, thetas, count, new SplittableRandom(1), chunks);
        return chunks;
    }

    static Table table(String header, String... rows) {
        return Table.ofText(
                "data",
                List.of(header.split(",")),
                Stream.of(rows).map(row -> List.of(row.split(",", -1))).toList(),
                IntStream.rangeClosed(2, rows.length + 1).toArray());
    }

    static double[] at(double... theta) {
        return theta;
    }
}
