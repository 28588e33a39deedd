package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.zip.CRC32C;
import org.epabc.api.Factor;
import org.epabc.api.Model;
import org.epabc.api.SummaryStatistic;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.internal.cli.BundledModelsTest.Case;
import org.epabc.internal.random.Streams;
import org.epabc.testkit.Provided;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A checkpoint reuses any batch of the same {@code Task.REVISION}, so within a revision each bundled model must give the
 * same numbers. A pin is a checksum of all that a batch can depend on: a whole data set, its observed chunks, and the
 * draws, summaries and densities at two parameter values.
 */
class BatchPinsTest {
    private static final int ROWS = 30;
    /** Odd, and more than the lanes of a vector kernel. */
    private static final int DRAWS = 19;

    private static Pins pins;

    @BeforeAll
    static void readPins() throws IOException {
        pins = new Pins("revision");
    }

    @ParameterizedTest
    @MethodSource("org.epabc.internal.cli.BundledModelsTest#cases")
    void aModelGivesWhatItsRevisionGave(Case tested) throws IOException {
        String found = checksum(tested);

        pins.check(key(tested), found, found::equals);
    }

    @Test
    void noPinHasLostItsCase() {
        assertThat(BundledModelsTest.cases().stream().map(BatchPinsTest::key).toList())
                .as("the cases of BundledModelsTest")
                .containsAll(pins.keys());
    }

    private static String key(Case tested) {
        Map<String, Object> options = new TreeMap<>(tested.options());
        options.replaceAll((name, value) ->
                value instanceof Table ? "table" : value instanceof Map<?, ?> map ? new TreeMap<>(map) : value);
        return tested.name() + " " + options + " at " + Arrays.toString(tested.theta());
    }

    private static String checksum(Case tested) {
        RandomGenerator random = Streams.open(1);
        double[][] thetas = {
            tested.theta(), Arrays.stream(tested.theta()).map(x -> 0.9 * x).toArray()
        };
        CRC32C sum = new CRC32C();
        try (Model model = Provided.model(tested.name(), tested.options())) {
            Table data = model.simulate(thetas[0], ROWS, null, random).orElseThrow();
            for (Factor factor : model.factors(data, new Silent(random))) {
                if (factor instanceof Factor.Simulated simulated) {
                    double[] chunks = new double
                            [thetas.length * DRAWS * simulated.simulator().length()];
                    simulated.simulator().simulate(thetas, DRAWS, random, chunks);
                    addWithSummaries(sum, simulated.observed(), 1, simulated.summary());
                    addWithSummaries(sum, chunks, thetas.length * DRAWS, simulated.summary());
                } else {
                    add(
                            sum,
                            Arrays.stream(thetas)
                                    .mapToDouble(((Factor.Density) factor)::logDensity)
                                    .toArray());
                }
            }
        }
        return "%08x".formatted(sum.getValue());
    }

    private static void addWithSummaries(CRC32C sum, double[] chunks, int count, SummaryStatistic summary) {
        double[] summaries = new double[count * summary.dimension()];
        summary.summarise(chunks, count, summaries);
        add(sum, chunks);
        add(sum, summaries);
    }

    /** In single precision, since the last bits of {@code Math.exp} and its like depend on the platform. */
    private static void add(CRC32C sum, double[] values) {
        for (double value : values) {
            sum.update(ByteBuffer.allocate(Integer.BYTES)
                    .putInt(Float.floatToIntBits((float) value))
                    .array());
        }
    }

    private record Silent(RandomGenerator random) implements Model.Context {
        @Override
        public void warn(Warning warning) {}

        @Override
        public void note(String key, Object value) {}
    }
}
