package org.epabc.internal.learning.coding;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.api.Range;
import org.junit.jupiter.api.Test;

class SlotValuesTest {
    private final Random random = new Random(1);

    @Test
    void floatsThatTieByChanceAreNoAtoms() {
        double[] simulated =
                draws(200_000).map(x -> Math.log((float) (1 + x / 10))).sorted().toArray();

        assertThat(IntStream.range(2, simulated.length).filter(k -> simulated[k] == simulated[k - 2]))
                .isNotEmpty();
        assertThat(new SlotValues(0, simulated, 1).parts())
                .extracting(Part::kind)
                .containsExactly(Emulator.Kind.CONTINUOUS);
    }

    @Test
    void aRareValueThatRecursAmongDoublesIsAnAtom() {
        double[] simulated = DoubleStream.concat(draws(20_000), DoubleStream.of(2.5, 2.5, 2.5))
                .sorted()
                .toArray();

        assertThat(new SlotValues(0, simulated, 1).parts().get(0).strata().atoms())
                .containsExactly(2.5);
    }

    @Test
    void aShareThatOnceRoundsToOneKeepsItsScale() {
        double[] simulated = DoubleStream.concat(random.doubles(20_000), DoubleStream.of(1))
                .sorted()
                .toArray();

        List<Part> parts = new SlotValues(0, simulated, 0).parts();

        assertThat(parts.get(0).strata().atoms()).containsExactly(1);
        assertThat(parts.get(1).support()).isEqualTo(Range.open(0, 1));
    }

    @Test
    void ratiosOfWholeNumbersAreNoAtomsThoughTheyRecur() {
        double[] simulated = DoubleStream.generate(() -> random.nextInt(1, 200) / (double) random.nextInt(200, 220))
                .limit(100_000)
                .sorted()
                .toArray();

        assertThat(new SlotValues(0, simulated, 0).parts())
                .extracting(Part::kind)
                .containsExactly(Emulator.Kind.CONTINUOUS);
    }

    private DoubleStream draws(int count) {
        return DoubleStream.generate(random::nextGaussian).limit(count);
    }
}
