package org.epabc.emulator.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelTest {
    private static final int COLUMNS = 112;

    @Test
    void theVectorKernelRunsWhereItCan() {
        assertThat(Kernel.chosen().getClass().getSimpleName()).isEqualTo("VectorKernel");
    }

    @Test
    void itTakesTheWidthThatOtherKernelsInTheJvmWillTake() throws ReflectiveOperationException {
        Class<?> shapes = Class.forName("jdk.incubator.vector.VectorShape");
        Object preferred = shapes.getMethod("preferredShape").invoke(null);
        assertThat(VectorKernel.bits())
                .isEqualTo(Math.min(512, (int) shapes.getMethod("vectorBitSize").invoke(preferred)));
    }

    /** A width that the processor lacks is emulated, which is slow but runs the same code. */
    @ParameterizedTest
    @ValueSource(ints = {128, 256, 512})
    void everyWidthGivesTheBitsOfScalar(int bits) throws Exception {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--add-modules=jdk.incubator.vector",
                        "-Depabc.kernel=" + bits,
                        "-cp",
                        System.getProperty("java.class.path"),
                        KernelTest.class.getName())
                .redirectErrorStream(true)
                .start();
        assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .contains("VectorKernel " + bits + " " + Arrays.deepHashCode(everything(new ScalarKernel(), 33)));
    }

    public static void main(String[] arguments) {
        Kernel kernel = Kernel.chosen();
        System.out.println(kernel.getClass().getSimpleName() + " " + VectorKernel.bits() + " "
                + Arrays.deepHashCode(everything(kernel, 33)));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 33})
    void bothKernelsGiveTheSameBits(int inner) {
        assertThat(everything(Kernel.chosen(), inner)).isDeepEqualTo(everything(new ScalarKernel(), inner));
    }

    @Test
    void theFunctionsAreRightToTheirLastFewBits() {
        float[] x = rows(new SplittableRandom(1), 1, 4096, 10)[0];
        float[] powers = x.clone();
        Kernel.chosen().exp(powers, new float[x.length], new float[x.length], x.length);
        float[] logs = powers.clone();
        Kernel.chosen().log(logs, x.length);
        for (int j = 0; j < x.length; j++) {
            assertThat(powers[j] / Math.exp(Math.max(-40, Math.min(40, x[j])))).isCloseTo(1, within(1e-6));
            assertThat((double) logs[j]).isCloseTo(Math.log(powers[j]), within(4.0 * Math.ulp(logs[j])));
        }
    }

    private static float[][] everything(Kernel kernel, int inner) {
        SplittableRandom random = new SplittableRandom(inner);
        float[][] c = new float[12][COLUMNS];
        kernel.multiply(rows(random, 12, inner, 1), rows(random, inner, COLUMNS, 3), c, 12, inner, COLUMNS);
        kernel.activate(c[0], c[1], c[2], COLUMNS);
        Kernel.Part part = new Kernel.Part(c[1], c[2], c[11]);
        kernel.part(c[0], part, c[3], c[4], c[5], COLUMNS);
        kernel.exp(c[4], c[5], c[6], COLUMNS);
        kernel.partMoments(c[0], part, c[4], c[6], new float[][] {c[7], c[8], c[9], c[3]}, c[10], COLUMNS);
        kernel.exp(c[11], c[3], c[6], COLUMNS);
        kernel.log(c[11], COLUMNS);
        Kernel.Gated cells = new Kernel.Gated(
                rows(random, 4, COLUMNS, 1), rows(random, 8, COLUMNS, 3), new float[4][COLUMNS], new float[4][COLUMNS]);
        float[][] carried = rows(random, 4, COLUMNS, 1);
        kernel.multiply(rows(random, 4, inner, 1), rows(random, inner, COLUMNS, 1), cells.before(), 4, inner, 16, 32);
        kernel.gate(cells, 0, COLUMNS);
        kernel.gateGradient(cells, rows(random, 4, COLUMNS, 1), carried, rows(random, 4, COLUMNS, 1), 32, 0, 16);
        float[][] d = rows(random, 6, COLUMNS, 1);
        kernel.multiplyAdd(d[0], d[0], new float[COLUMNS], d[1], COLUMNS);
        kernel.adam(d[2], d[3], d[1], 0.3f, COLUMNS);
        kernel.step(d[4], d[5], 0.1f, d[2], COLUMNS);
        kernel.standardise(d[4], d[3], d[1], 0.5f, d[0], COLUMNS);
        return Stream.of(c, d, cells.sums(), cells.after(), carried)
                .flatMap(Arrays::stream)
                .toArray(float[][]::new);
    }

    private static float[][] rows(SplittableRandom random, int count, int columns, double sd) {
        float[][] rows = new float[count][columns];
        for (float[] row : rows) {
            for (int j = 0; j < columns; j++) {
                row[j] = (float) (sd * random.nextGaussian());
            }
        }
        return rows;
    }
}
