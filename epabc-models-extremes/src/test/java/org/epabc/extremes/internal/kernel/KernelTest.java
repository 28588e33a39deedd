package org.epabc.extremes.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.epabc.extremes.Fixtures;
import org.epabc.extremes.internal.network.CorrelationFamily;
import org.epabc.extremes.internal.network.Network;
import org.epabc.extremes.internal.process.BrownResnick;
import org.epabc.extremes.internal.process.ExtremalT;
import org.epabc.extremes.internal.process.MaxStableProcess;
import org.epabc.extremes.internal.process.Schlather;
import org.epabc.extremes.internal.sampler.Covariance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelTest {
    private static final String MODULE = "--add-modules=jdk.incubator.vector";

    @Test
    void theVectorKernelIsOn() {
        assertThat(KernelChoice.current().fallback()).isEmpty();
        assertThat(KernelChoice.current().kernel().name()).startsWith("vector");
    }

    @Test
    void vectorGivesTheBitsOfScalarBeforeAndAfterCompilation() {
        Kernel vector = KernelChoice.current().kernel();
        assertThat(fingerprint(vector, 3)).isEqualTo(fingerprint(new ScalarKernel(), 3));
        assertThat(fingerprint(vector, 2000)).isEqualTo(fingerprint(new ScalarKernel(), 2000));
    }

    /** Stored checkpoints hold batches of these fields, summaries and densities. */
    @Test
    void schlatherKeepsTheBitsOfItsFirstRelease() {
        assertThat(ofSchlather(new ScalarKernel(), 3)).isEqualTo(-1155372845);
    }

    @Test
    void longColumnsAreFactoredToTheBitsOfScalar() {
        Network network = Fixtures.network(101);
        Covariance vector = new Covariance(network, KernelChoice.current().kernel());
        Covariance scalar = new Covariance(network, new ScalarKernel());
        vector.setCorrelation(CorrelationFamily.MATERN, 1, 10);
        scalar.setCorrelation(CorrelationFamily.MATERN, 1, 10);
        for (int m = 0; m < 101; m++) {
            assertThat(Arrays.copyOf(vector.column(m), 101)).isEqualTo(Arrays.copyOf(scalar.column(m), 101));
        }
    }

    /** A width that the processor lacks is emulated, which is slow but runs the same code. */
    @ParameterizedTest
    @ValueSource(strings = {"128", "256", "512"})
    void everyWidthGivesTheBitsOfScalar(String bits) throws Exception {
        assertThat(inFreshJvm(Fingerprint.class, MODULE, "-Depabc.kernel=" + bits))
                .contains("vector (" + bits + " bits) " + fingerprint(new ScalarKernel(), 3));
    }

    @Test
    void theFallbackSaysWhy() throws Exception {
        assertThat(inFreshJvm(Fingerprint.class))
                .contains("scalar " + fingerprint(new ScalarKernel(), 3), "jdk.incubator.vector is not loaded");
        assertThat(inFreshJvm(Fingerprint.class, MODULE, "-XX:TieredStopAtLevel=1"))
                .contains("scalar ", "without the compiler");
    }

    @Test
    void fiveHundredStationsAndAHundredPatternsOfGapsFitInAQuarterOfAGigabyte() throws Exception {
        assertThat(inFreshJvm(LargeNetwork.class, "-Xmx256m")).contains("100 finite summaries");
    }

    /** A hash of the bits of fields, summaries and pairwise densities, for each process and at awkward sizes. */
    static int fingerprint(Kernel kernel, int count) {
        List<double[]> results = new ArrayList<>();
        for (MaxStableProcess process : List.of(new BrownResnick(), new ExtremalT(CorrelationFamily.CAUCHY))) {
            for (int size : new int[] {3, 17, 50}) {
                Network network = Fixtures.network(size);
                double[] fields =
                        Fixtures.fields(process.simulator(network, kernel), new double[] {1, 30, 3}, count, 1);
                results.add(Fixtures.summaries(Fixtures.binnedMadogram(network, kernel), fields, size));
                Factor.Density pairs = (Factor.Density) process.pairwiseLikelihood(network, kernel)
                        .factor("", Arrays.copyOf(fields, size))
                        .orElseThrow();
                results.add(IntStream.rangeClosed(1, Math.min(count, 300))
                        .mapToDouble(i -> pairs.logDensity(new double[] {1, i, 3}))
                        .toArray());
            }
        }
        return 31 * ofSchlather(kernel, count) + Arrays.deepHashCode(results.toArray());
    }

    private static int ofSchlather(Kernel kernel, int count) {
        List<double[]> results = new ArrayList<>();
        for (int size : new int[] {3, 17, 79}) {
            Network network = Fixtures.network(size);
            for (double range : new double[] {6, 300}) {
                double[] fields = Fixtures.fields(Fixtures.schlather(network, false, kernel), 3, range, count, 1);
                results.add(fields);
                results.add(Fixtures.summaries(Fixtures.madogram(network, kernel), fields, size));
                double[] year = Arrays.copyOf(fields, size);
                year[1] = Double.NaN;
                Factor.Density pairs = (Factor.Density) new Schlather(CorrelationFamily.MATERN, false)
                        .pairwiseLikelihood(network, kernel)
                        .factor("", year)
                        .orElseThrow();
                results.add(IntStream.rangeClosed(1, Math.min(count, 300))
                        .mapToDouble(i -> pairs.logDensity(new double[] {1, i}))
                        .toArray());
            }
        }
        return Arrays.deepHashCode(results.toArray());
    }

    private static String inFreshJvm(Class<?> main, String... flags) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(List.of(flags));
        command.addAll(List.of("-XX:+UseSerialGC", "-cp", System.getProperty("java.class.path"), main.getName()));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    static final class Fingerprint {
        private Fingerprint() {}

        public static void main(String[] arguments) {
            KernelChoice choice = KernelChoice.current();
            System.out.println(
                    choice.kernel().name() + " " + fingerprint(choice.kernel(), 3) + " " + choice.fallback());
        }
    }

    static final class LargeNetwork {
        private LargeNetwork() {}

        public static void main(String[] arguments) {
            Model model = Fixtures.model("schlather", Fixtures.stations(500), "frechet");
            Table full = model.simulate(new double[] {1, 10}, 100, null, Fixtures.random(1))
                    .orElseThrow();
            Table data = Fixtures.edited(full, (row, column) -> column.equals("S" + row) ? "" : null);
            List<Factor> factors = model.factors(data, new Fixtures.Told());
            double[] field = Fixtures.fields(((Factor.Simulated) factors.get(0)).simulator(), 2, 8, 1, 2);
            long finite = factors.stream()
                    .map(factor -> Fixtures.summaries(((Factor.Simulated) factor).summary(), field, 500))
                    .filter(summary -> Double.isFinite(summary[0] + summary[1]))
                    .count();
            System.out.println(finite + " finite summaries");
        }
    }
}
