package org.epabc.external.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Map;
import org.epabc.api.Simulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Scripts that draw in processes of their own. */
class NoiseTest extends ScriptTest {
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
