package org.epabc.internal.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.epabc.api.InputException;
import org.epabc.internal.fit.Fit;
import org.epabc.internal.fit.Grid;
import org.epabc.internal.fit.Toy;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.random.Streams;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A law with a network, an atom and a covariate: {@code y = max(0, scale dose E - 0.2)}, for an exponential {@code E}. */
class TrainedFileTest {
    private static final double ACCURACY = 0.3;
    private static final double SHIFT = 0.2;
    private static final int FIRST_LINE = "epabc trained likelihood\n".length();
    private static final double[] Y = {0, 0.4, 1.3, 2.9, 0.1, 0, 0.8, 4.1, 0.6, 1.7};

    @TempDir
    Path folder;

    private static TrainedLikelihood trained;
    private static byte[] bytes;

    @BeforeAll
    static void train() {
        Fit.Training training = toy(new double[] {1, 2, 3}, "lognormal(0, 0.5)").train(Y.length);
        assertThat(training.status()).as("%s", training.warnings()).isEqualTo(Status.CONVERGED);
        trained = training.likelihood().orElseThrow();
        bytes = TrainedFile.toBytes(trained);
    }

    @Test
    void aFileGivesTheBitsOfWhatWasWrittenAndTheRightAnswer() throws IOException {
        TrainedLikelihood read = read(bytes);

        Result result = toy(Y, "lognormal(0.2, 0.4)").reusing(read).fit();

        assertThat(TrainedFile.toBytes(read)).isEqualTo(bytes);
        Toy.assertSameBits(
                result, toy(Y, "lognormal(0.2, 0.4)").reusing(trained).fit());
        assertThat(result.simulations()).isZero();
        Grid.of(
                        x -> Grid.logNormal(x[0], 0.2, 0.4)
                                + IntStream.range(0, Y.length)
                                        .mapToDouble(row -> logDensity(Y[row], dose(row) * Math.exp(x[0])))
                                        .sum(),
                        -2,
                        2)
                .assertMatches(result, ACCURACY);
    }

    @Test
    void aFileThatIsCutAnywhereIsRefused() {
        for (int length : IntStream.concat(
                        IntStream.range(FIRST_LINE, FIRST_LINE + 12),
                        Arrays.stream(Cuts.spread(bytes.length - FIRST_LINE, 40))
                                .map(at -> bytes.length - 1 - at))
                .toArray()) {
            assertThatThrownBy(() -> read(Arrays.copyOf(bytes, length)))
                    .as("%d bytes", length)
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("is damaged or cut short");
        }
    }

    @Test
    void aChangedBitOrAFurtherByteIsRefused() {
        RandomGenerator random = Streams.open(1);
        for (int trial = 0; trial < 40; trial++) {
            byte[] changed = Arrays.copyOf(bytes, bytes.length + (trial == 0 ? 1 : 0));
            changed[random.nextInt(FIRST_LINE, bytes.length)] ^= (byte) (trial == 0 ? 0 : 1 << random.nextInt(8));

            assertThatThrownBy(() -> read(changed))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("is damaged");
        }
    }

    /** A checksum does not stop a file that a faulty program wrote. The counts come before the first network's weights. */
    @Test
    void aHugeOrNegativeCountUnderAValidChecksumEndsInARefusalAtWorst() {
        List<Throwable> failures = new ArrayList<>();
        for (int at = FIRST_LINE + Integer.BYTES; at < 2048; at += 3) {
            byte[] changed = withNumber(at, at % 2 == 0 ? Integer.MAX_VALUE - 8 : -1);
            Optional.ofNullable(catchThrowable(() -> read(changed))).ifPresent(failures::add);
        }

        assertThat(failures).isNotEmpty().hasOnlyElementsOfType(InputException.class);
    }

    @Test
    void aNewerFormatIsNamed() {
        assertThatThrownBy(() -> read(withNumber(FIRST_LINE, TrainedFile.FORMAT + 1)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("format " + (TrainedFile.FORMAT + 1), "Upgrade");
    }

    @Test
    void aConditionBeyondTheTrainedOnesIsNamed() {
        Result result = new Toy(
                        Y, f -> f.conditional(row -> new double[] {row == 6 ? 5 : dose(row)}, TrainedFileTest::draw))
                .prior("scale", "lognormal(0, 0.4)")
                .with(s -> s.accuracy(ACCURACY))
                .reusing(trained)
                .fit();

        assertThat(result.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(result.warnings())
                .filteredOn(warning -> warning.code().equals("outside-training"))
                .first()
                .asString()
                .contains("no condition like that of row 7");
    }

    private static byte[] withNumber(int at, int number) {
        ByteBuffer changed = ByteBuffer.wrap(bytes.clone()).putInt(at, number);
        CRC32 crc = new CRC32();
        crc.update(changed.array(), FIRST_LINE, bytes.length - FIRST_LINE - Integer.BYTES);
        return changed.putInt(bytes.length - Integer.BYTES, (int) crc.getValue())
                .array();
    }

    private TrainedLikelihood read(byte[] contents) throws IOException {
        return TrainedFile.read(Files.write(folder.resolve("law.epabc"), contents), name -> Toy.emulator(Map.of()));
    }

    private static Toy toy(double[] y, String prior) {
        return new Toy(y, f -> f.conditional(row -> new double[] {dose(row)}, TrainedFileTest::draw))
                .prior("scale", prior)
                .with(s -> s.accuracy(ACCURACY));
    }

    private static double draw(double[] theta, double[] dose, RandomGenerator random) {
        return Math.max(0, theta[0] * dose[0] * random.nextExponential() - SHIFT);
    }

    private static double logDensity(double y, double mean) {
        return y == 0 ? Math.log(-Math.expm1(-SHIFT / mean)) : -(y + SHIFT) / mean - Math.log(mean);
    }

    private static double dose(int row) {
        return 1 + 0.5 * (row % 3);
    }
}
