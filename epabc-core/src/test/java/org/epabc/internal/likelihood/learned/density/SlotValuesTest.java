package org.epabc.internal.likelihood.learned.density;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.api.Range;
import org.junit.jupiter.api.Test;

class SlotValuesTest {
    private final Random random = new Random(1);

    @Test
    void floatsThatTieByChanceAreNoAtoms() {
        DoubleUnaryOperator summary = x -> Math.log((float) (1 + x / 10));
        double[] simulated = draws(200_000).map(summary).sorted().toArray();
        double[] observed = draws(2000).map(summary).sorted().toArray();
        assertThat(IntStream.range(1, simulated.length)
                        .filter(k -> simulated[k] == simulated[k - 1])
                        .filter(k -> Arrays.binarySearch(observed, simulated[k]) >= 0))
                .isNotEmpty();

        assertThat(new SlotValues(0, simulated, observed, 1).parts())
                .extracting(Part::kind)
                .containsExactly(Emulator.Kind.CONTINUOUS);
    }

    @Test
    void aRareValueThatRecursAmongDoublesAndWasObservedIsAnAtom() {
        double[] simulated = DoubleStream.concat(draws(20_000), DoubleStream.of(2.5, 2.5))
                .sorted()
                .toArray();
        double[] observed =
                DoubleStream.concat(draws(100), DoubleStream.of(2.5)).sorted().toArray();

        assertThat(new SlotValues(0, simulated, observed, 1).parts().get(0).atoms())
                .containsExactly(2.5);
    }

    @Test
    void aShareThatOnceRoundsToOneKeepsItsScale() {
        double[] simulated = DoubleStream.concat(random.doubles(20_000), DoubleStream.of(1))
                .sorted()
                .toArray();

        List<Part> parts = new SlotValues(0, simulated, new double[] {0.2, 0.9}, 0).parts();

        assertThat(parts.get(0).atoms()).containsExactly(1);
        assertThat(parts.get(1).support()).isEqualTo(Range.open(0, 1));
    }

    @Test
    void ratiosOfWholeNumbersAreNoAtomsThoughTheyRecur() {
        double[] simulated = DoubleStream.generate(() -> random.nextInt(1, 200) / (double) random.nextInt(200, 220))
                .limit(100_000)
                .sorted()
                .toArray();

        assertThat(new SlotValues(0, simulated, new double[] {simulated[500], simulated[50_000]}, 0).parts())
                .extracting(Part::kind)
                .containsExactly(Emulator.Kind.CONTINUOUS);
    }

    private DoubleStream draws(int count) {
        return DoubleStream.generate(random::nextGaussian).limit(count);
    }
}
