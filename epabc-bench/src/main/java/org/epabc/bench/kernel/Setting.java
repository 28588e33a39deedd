package org.epabc.bench.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.Model;
import org.epabc.api.Options;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.bench.harness.Region;
import org.epabc.extremes.ExtremesPlugin;

/** A max-stable process, at a parameter value near its fit to the paper's data. */
public record Setting(String process, List<Double> values) {
    public static final List<Setting> ALL = List.of(
            new Setting("schlather", List.of(2.7, 6.3)),
            new Setting("brown-resnick", List.of(0.65, 28.0)),
            new Setting("extremal-t", List.of(0.34, 360.0, 4.9)));

    public static Setting of(String process) {
        return ALL.stream()
                .filter(setting -> setting.process.equals(process))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("no process is named " + process));
    }

    public double[] theta() {
        return values.stream().mapToDouble(value -> value).toArray();
    }

    /** A value whose every component is within a tenth of this one's. */
    double[] nearby(RandomGenerator random) {
        return Arrays.stream(theta())
                .map(value -> value * random.nextDouble(0.9, 1.1))
                .toArray();
    }

    /** A year without gaps in the {@link Region}, which has the model's simulator and its own summary. */
    public Factor.Simulated year(int stations, RandomGenerator random, BiConsumer<String, Object> notes) {
        Model model = new ExtremesPlugin()
                .models().stream()
                        .filter(provider -> provider.name().equals(process))
                        .findFirst()
                        .orElseThrow()
                        .create(Options.of(
                                Map.of("stations", Region.table(stations), "margins", "frechet", "simulator", "fast")));
        Table data = model.simulate(theta(), 1, null, random).orElseThrow();
        return (Factor.Simulated)
                model.factors(data, new Listener(random, notes)).get(0);
    }

    private record Listener(RandomGenerator random, BiConsumer<String, Object> notes) implements Model.Context {
        @Override
        public void warn(Warning warning) {}

        @Override
        public void note(String key, Object value) {
            notes.accept(key, value);
        }
    }
}
