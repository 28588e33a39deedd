package org.epabc.external.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Simulator;
import org.epabc.api.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SimulationTest extends ScriptTest {
    private static final double NA = Double.NaN;

    @ParameterizedTest
    @EnumSource
    void drawsTheLawWhateverTheScriptPrintsOrReads(Language language) {
        Simulator simulator = simulator(model(language, """
                import os, sys
                print("loading")
                def simulate(theta, n, rng):
                    print("noise " * 50000)
                    os.write(1, bytes(range(256)))
                    os.system("echo from a child")
                    assert sys.stdin.read() == ""
                    return rng.normal(theta["a"], theta["b"], n)
                """, """
                cat("loading\\n")
                c <- t <- send <- function(...) stop("the runner used the script's function")
                simulate <- function(theta, n) {
                  cat(strrep("noise ", 50000)); message("more"); warning("careful")
                  system("echo from a child")
                  rnorm(n, theta$a, theta$b)
                }
                """, Map.of()));
        // Too many for the shared file, which the other tests use.
        int n = 70_000;
        double[][] thetas = {{5, 2}, {-100, 0.5}};
        double[] chunks = draw(simulator, 1, n, thetas);
        for (int m = 0; m < 2; m++) {
            double[] theta = thetas[m];
            double[] z = Arrays.stream(chunks, m * n, (m + 1) * n)
                    .map(y -> (y - theta[0]) / theta[1])
                    .toArray();
            assertThat(Arrays.stream(z).sum() / n).isCloseTo(0, within(4 / Math.sqrt(n)));
            assertThat(Arrays.stream(z).map(x -> x * x).sum() / n).isCloseTo(1, within(4 * Math.sqrt(2.0 / n)));
        }
    }

    @ParameterizedTest
    @EnumSource
    void oneSeedGivesTheSameBitsOnAnyNumberOfProcesses(Language language) throws Exception {
        Simulator simulator = simulator(model(language, """
                import random, time, numpy as np
                offset = np.random.normal()
                def simulate(theta, n, rng):
                    time.sleep(0.02)
                    return rng.normal(size=n) + np.random.normal(size=n) + random.random() + offset
                """, """
                offset <- rnorm(1)
                simulate <- function(theta, n) { Sys.sleep(0.02); rnorm(n) + offset }
                """, Map.of()));
        List<Callable<double[]>> batches = IntStream.range(0, 6)
                .<Callable<double[]>>mapToObj(seed -> () -> draw(simulator, seed, 5, at(0, 1)))
                .toList();
        List<double[]> alone = new ArrayList<>();
        for (Callable<double[]> batch : batches) {
            alone.add(batch.call());
        }
        assertThat(ProcessHandle.current().children())
                .as("one script and the reaper")
                .hasSize(2);
        ExecutorService threads = Executors.newFixedThreadPool(3);
        List<Future<double[]>> together = threads.invokeAll(batches);
        threads.shutdown();
        for (int k = 0; k < batches.size(); k++) {
            assertThat(together.get(k).get()).containsExactly(alone.get(k));
        }
        assertThat(ProcessHandle.current().children()).hasSizeBetween(3, 4);
        assertThat(alone.get(0)).doesNotContain(alone.get(1));
    }

    @ParameterizedTest
    @EnumSource
    void passesThePreviousRowAndCovariatesAndSummarisesVectors(Language language) {
        Model model = model(
                language,
                """
                import numpy as np
                def simulate(theta, n, rng, previous, covariates):
                    return [[previous[0] + theta["σ"] * covariates[0], previous[1] + 1] for k in range(n)]
                def summary(chunks):
                    return np.column_stack([np.nansum(chunks, axis=1), chunks[:, 0], -chunks[:, 0]])
                """,
                """
                simulate <- function(theta, n, previous, covariates)
                  data.frame(rep(previous[1] + theta[["σ"]] * covariates[1], n), previous[2] + 1)
                summary <- function(chunks) cbind(rowSums(chunks, na.rm = TRUE), chunks[, 1], -chunks[, 1])
                """,
                Map.of(
                        "parameters", Map.of("σ", "positive"),
                        "factor", "markov",
                        "columns", List.of("u", "v"),
                        "covariates", List.of("x")));
        Table data = Table.ofRows(List.of("year", "x", "u", "v"), new double[][] {
            {1, 0, 10, 20}, {2, 3, 11, 21}, {3, 4, 12, NA}, {4, 5, 13, 23}, {6, 6, 14, 24}, {7, 7, 0, 0}
        });
        List<Factor.Simulated> factors = factors(model, data);
        assertThat(factors).extracting(Factor::label).containsExactly("year 2", "year 3", "year 7");

        assertThat(draw(factors.get(0).simulator(), 1, 2, at(1), at(2)))
                .containsExactly(13, 21, 13, 21, 16, 21, 16, 21);
        double[] chunks = {13, 21, 14, 21};
        double[] summaries = new double[6];
        assertThat(factors.get(0).summary().dimension()).isEqualTo(3);
        factors.get(0).summary().summarise(chunks, 2, summaries);
        assertThat(summaries).containsExactly(34, 13, -13, 35, 14, -14);
        factors.get(1).summary().summarise(chunks, 2, summaries);
        assertThat(summaries).as("the gap is masked").containsExactly(13, 13, -13, 14, 14, -14);
        assertThat(factors.get(0).summary()).isEqualTo(factors.get(2).summary());

        Table drawn = model.simulate(at(1), 0, data, new SplittableRandom(1)).orElseThrow();
        assertThat(drawn.numbers(1)).containsExactly(data.numbers(1));
        assertThat(drawn.numbers(2)).containsExactly(10, 13, 17, 13, 14, 21);
        assertThat(drawn.numbers(3)).containsExactly(20, 21, NA, 23, 24, 25);
        assertThatThrownBy(() -> model.simulate(at(1), 5, null, new SplittableRandom(1)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("starting values");
    }

    @ParameterizedTest
    @EnumSource
    void rowsWithEqualCovariatesShareASimulatorAndGapsComeBackAsNaN(Language language) {
        Model model = model(language, """
                import numpy as np
                def simulate(theta, n, rng, covariates):
                    if n != 3: return rng.random(n)
                    return np.ma.masked_equal(np.arange(n) % 3 + int(covariates[0]), 8)
                """, """
                simulate <- function(theta, n, covariates) {
                  if (n != 3) return(runif(n))
                  y <- (seq_len(n) - 1L) %% 3L + as.integer(covariates[1])
                  replace(y, y == 8, NA)
                }
                """, Map.of("factor", "conditional", "covariates", List.of("x")));
        List<Factor.Simulated> factors =
                factors(model, Table.ofRows(List.of("x", "y"), new double[][] {{7, 1}, {5, 2}, {7, 3}}));
        assertThat(factors.get(2).observed()).containsExactly(3);
        assertThat(factors.get(0).simulator())
                .isEqualTo(factors.get(2).simulator())
                .isNotEqualTo(factors.get(1).simulator());
        assertThat(draw(factors.get(0).simulator(), 1, 3, at(0, 0))).containsExactly(7, NA, 9);
    }

    /** The last size of batch takes several reads to ask for, and its answer is too large for the shared file. */
    @Test
    void readsArraysOfAnyLayoutAndTypeEvenIfTheScriptUsesThemAgain() {
        Model model = model(Language.PYTHON, """
                import numpy as np
                kept = np.empty((3, 2))
                forms = [lambda y: y, np.asfortranarray, lambda y: np.repeat(y, 2, axis=1)[:, ::2],
                         lambda y: y.astype(int), lambda y: np.asfortranarray(y, "f4"), lambda y: y.astype(">f8")]
                def simulate(theta, n, rng):
                    if n != 3: return rng.random((n, 2))
                    kept.flat = theta["a"] + np.arange(6)
                    return forms[int(theta["b"])](kept)
                """, "", Map.of("columns", List.of("u", "v")));
        Simulator simulator = factors(model, Table.ofRows(List.of("u", "v"), new double[][] {{1, 2}}))
                .get(0)
                .simulator();
        for (int points : new int[] {12, 24_000}) {
            double[][] thetas = new double[points][];
            Arrays.setAll(thetas, m -> at(6 * m, m % 6));
            assertThat(draw(simulator, 1, 3, thetas))
                    .isEqualTo(IntStream.range(0, 6 * points).asDoubleStream().toArray());
        }
    }

    @Test
    void generatorsThatAreSpawnedOrPickledFollowFromTheSeedToo() {
        Simulator simulator = simulator(model(Language.PYTHON, """
                import pickle, numpy as np
                def simulate(theta, n, rng):
                    assert pickle.loads(pickle.dumps(rng)).random() == rng.random()
                    # What Generator.spawn does, from numpy 1.25 on.
                    return np.random.default_rng(rng.bit_generator._seed_seq.spawn(1)[0]).random(n)
                """, "", Map.of()));
        double[] first = draw(simulator, 1, 2, at(0, 1), at(0, 1));
        assertThat(first).doesNotHaveDuplicates().doesNotContain(draw(simulator, 2, 2, at(0, 1)));
        assertThat(draw(simulator, 1, 2, at(0, 1), at(0, 1))).containsExactly(first);
    }

    @Test
    void simulatesIidDataSetsWithAModuleBesideTheScript() {
        write("beside.py", "STEP = 10");
        Model model = model(Language.PYTHON, """
                from beside import STEP
                def simulate(theta, n, rng):
                    return theta["a"] + STEP * rng.random(n)
                """, "", Map.of());
        Table fresh = model.simulate(at(100, 0), 70_000, null, new SplittableRandom(1))
                .orElseThrow();
        assertThat(Arrays.stream(fresh.numbers(0))
                        .filter(y -> y >= 100 && y < 110)
                        .distinct()
                        .count())
                .isEqualTo(70_000);
        double[] like = model.simulate(at(100, 0), 0, Table.ofColumn("z", 1, NA, 3), new SplittableRandom(1))
                .orElseThrow()
                .numbers(0);
        assertThat(like[0]).isBetween(100.0, 110.0).isNotEqualTo(like[2]);
        assertThat(like[1]).isNaN();
    }

    @Test
    void theProgramOnTheProtocolPageWorks() throws IOException {
        String page = Files.readString(Path.of("../docs/external-protocol.md"));
        String program = page.substring(page.indexOf("```python\n") + 10, page.lastIndexOf("```"));
        Simulator simulator = simulator(model(Language.PYTHON, program, "", Map.of("runner", "none")));
        assertThat(draw(simulator, 1, 2, at(3, 1e-9), at(4, 1e-9)))
                .containsExactly(new double[] {3, 3, 4, 4}, within(1e-6));
    }

    @Test
    void aProgramThatTakesOneConditionAMessageServesManyButNoLabels() {
        Model model = model(
                Language.PYTHON,
                """
                import os, socket, struct
                link = socket.create_connection(("127.0.0.1", int(os.environ["EPABC_PORT"])))
                incoming = link.makefile("rb")
                def send(kind, payload): link.sendall(struct.pack("<ii", kind, len(payload)) + payload)
                def receive():
                    kind, size = struct.unpack("<ii", incoming.read(8))
                    return kind, incoming.read(size)
                send(1, os.environ["EPABC_TOKEN"].encode())
                assert receive() == (2, b"a\\nb")
                send(3, b"no summary")
                while (message := receive())[0] == 4:
                    _, points, n, _, _, _, x, *thetas = struct.unpack(f"<{len(message[1]) // 8}d", message[1])
                    draws = [100 * points + 10 * x + a for a in thetas[::2] for _ in range(int(n))]
                    send(6, struct.pack(f"<{len(draws)}d", *draws))
                """,
                "",
                Map.of("runner", "none", "factor", "conditional", "covariates", List.of("x")));
        List<Factor.Simulated> factors = factors(model, table("x,y", "1,0", "2,0", "1,0"));
        assertThat(drawEach(factors, 2, at(4, 0), at(5, 0), at(6, 0))).containsExactly(214, 214, 125, 125, 216, 216);
        assertThatThrownBy(() -> factors(model, table("x,y", "low,0", "high,0")))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("'x' holds text", "DESCRIBE");
    }
}
