package org.epabc.external.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.epabc.api.Simulator;
import org.epabc.api.SimulatorException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Scripts that would give the same noise again and again. */
class NoiseTest extends ScriptTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    PYTHON | np.column_stack([rng.random(n), own.poisson(theta["a"], n)]) | different seeds in column 2
                    PYTHON | own.random((n, 2)) < theta["a"] / 100                        | different seeds
                    PYTHON | copy.deepcopy(rng).random((n, 2))                            | one call after another
                    R      | { set.seed(1); matrix(rbinom(2 * n, 1, theta$a / 4), n) }    | different seeds
                    """)
    void repeatedNoiseIsRefusedOnceTheDrawsVary(Language language, String value, String message) {
        String python = """
                import copy, numpy as np
                def simulate(theta, n, rng):
                    own = np.random.default_rng(1)
                    return np.zeros((n, 2)) if theta["a"] == 0 else
                """.strip() + " " + value;
        Simulator simulator = factors(
                        model(
                                language,
                                python,
                                "simulate <- function(theta, n) " + value,
                                Map.of("columns", List.of("u", "v"))),
                        table("u,v", "1,2"))
                .get(0)
                .simulator();
        assertThat(draw(simulator, 1, 500, at(0, 0))).containsOnly(0);
        assertThatThrownBy(() -> draw(simulator, 1, 500, at(0, 0), at(1, 0)))
                .isInstanceOf(SimulatorException.class)
                .hasMessageContaining(message);
    }

    /** Two seeds often give such a script the same draws. */
    @Test
    void rareEventsAreNotTakenForRepeatedNoise() {
        for (int k = 0; k < 20_000; k++) {
            long salt = k;
            Batch.Trial honest = (batch, seed) -> new SplittableRandom(31 * salt + seed)
                    .doubles(batch.draws())
                    .map(u -> u < 0.1 ? 1 : 0)
                    .toArray();
            Batch batch = new Batch(new double[][] {{}}, new double[][] {{0}}, 1);
            assertThatNoException().isThrownBy(() -> new SeedCheck("model", honest).after(batch, at(0), 1));
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void forksOfRGetFreshNoiseInEachCall() {
        Simulator simulator = simulator(model(Language.R, "", """
                RNGkind("L'Ecuyer-CMRG")
                simulate <- function(theta, n) {
                  runif(theta$a)
                  unlist(parallel::mclapply(seq_len(n), function(k) runif(1), mc.cores = 2))
                }
                """, Map.of()));
        double[][] thetas = {{0, 0}, {0, 0}, {1, 0}, {1, 0}};
        double[] chunks = draw(simulator, 1, 6, thetas);
        assertThat(chunks).doesNotHaveDuplicates().containsExactly(draw(simulator, 1, 6, thetas));
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aPoolOfPythonEndsItsWorkersInSilence() throws IOException {
        Simulator simulator = simulator(model(Language.PYTHON, """
                import multiprocessing, os, time, numpy as np
                os.dup2(os.open("printed", os.O_WRONLY | os.O_CREAT), 2)
                def one(seed): return np.random.default_rng(seed).random()
                def simulate(theta, n, rng):
                    with multiprocessing.get_context("fork").Pool(2) as pool:
                        drawn = pool.map(one, rng.integers(1 << 60, size=n))
                        pool.apply_async(time.sleep, [60])
                    return drawn
                """, "", Map.of()));
        assertThat(Arrays.stream(draw(simulator, 1, 3, at(0, 0), at(0, 0))).distinct())
                .hasSize(6);
        assertThat(Files.readString(write("beside", "").resolveSibling("printed")))
                .isEmpty();
    }
}
