package org.epabc.external.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Simulator;
import org.epabc.api.SimulatorException;
import org.epabc.api.SummaryStatistic;
import org.epabc.api.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class FailureTest extends ScriptTest {
    @ParameterizedTest
    @EnumSource
    void anExceptionShowsItsTracebackAndItsParameterValue(Language language) {
        Simulator simulator = simulator(model(language, """
                def inner(a):
                    if a == 2: raise ValueError("too large")
                def simulate(theta, n, rng):
                    inner(theta["a"])
                    return rng.random(n)
                """, """
                inner <- function(a) {
                  if (a == 2) stop("too large") }
                simulate <- function(theta, n) {
                  inner(theta$a)
                  runif(n) }
                """, Map.of()));
        assertThatExceptionOfType(SimulatorException.class)
                .isThrownBy(() -> draw(simulator, 1, 3, at(1, 0), at(2, 7), at(3, 0)))
                .withMessageContainingAll(
                        "Traceback",
                        "too large",
                        language.pick("line 4, in simulate", "model.R:4"),
                        language.pick("line 2, in inner", "model.R:2"))
                .withMessageNotContaining("runner")
                .satisfies(failure -> assertThat(failure.theta()).containsExactly(2, 7));
        assertThat(draw(simulator, 1, 3, at(1, 0)))
                .as("a new process takes over")
                .doesNotContain(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    PYTHON | 1.5                | returned shape (). With n = 3 it must return shape (3, 2)
                    PYTHON | rng.random((2, n)) | returned shape (2, 3)
                    PYTHON | None               | returned None
                    PYTHON | [[1j, 1j]] * n     | no array of real numbers
                    R      | runif(2 * n)       | returned a vector of length 6. With n = 3 it must return 3 x 2 numbers
                    R      | matrix(1i, n, 2)   | type complex
                    PYTHON | dict(u=[1] * n, v=["up"] * n)        | as 'v', text or a factor, such as 'up'
                    R      | data.frame(u = 1:n, v = factor("up")) | as 'v', a factor, such as "up". Return the numbers
                    """)
    void aWrongShapeIsNeverGuessedAt(Language language, String value, String message) {
        Model model = model(
                language,
                "def simulate(theta, n, rng): return " + value,
                "simulate <- function(theta, n) " + value,
                Map.of("columns", List.of("u", "v")));
        Simulator simulator = factors(model, Table.ofRows(List.of("u", "v"), new double[][] {{1, 2}}))
                .get(0)
                .simulator();
        assertThatThrownBy(() -> draw(simulator, 1, 3, at(0, 1)))
                .isInstanceOf(SimulatorException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aSummaryMayNotChangeItsLength() {
        Model model = model(
                Language.PYTHON,
                "def simulate(theta, n, rng): pass\ndef summary(chunks): return [chunks] * len(chunks)",
                "",
                Map.of());
        SummaryStatistic summary = factors(model, DATA).get(0).summary();
        assertThatThrownBy(() -> summary.summarise(new double[2], 2, new double[2]))
                .hasMessageContaining("wrong shape in summary(): 4 numbers instead of 2");
    }

    @ParameterizedTest
    @EnumSource
    void aCrashGivesTheExitCodeAndTheLastOutput(Language language) {
        Simulator simulator = simulator(model(
                language,
                "import os\ndef simulate(theta, n, rng):\n  print('last words')\n  os._exit(7)",
                "simulate <- function(theta, n) { cat('last words\\n'); quit('no', 7) }",
                Map.of()));
        assertThatThrownBy(() -> draw(simulator, 1, 3, at(0, 1)))
                .isInstanceOf(SimulatorException.class)
                .hasMessageContainingAll("ended in simulate(), with exit code 7", "last words");
    }

    @Test
    void aHangEndsAtTheTimeOutAndShowsWhere() {
        Simulator simulator = simulator(model(
                Language.PYTHON,
                "import time\ndef simulate(theta, n, rng):\n  time.sleep(600)",
                "",
                Map.of("timeout", 4)));
        assertThatThrownBy(() -> draw(simulator, 1, 3, at(0, 1)))
                .isInstanceOf(SimulatorException.class)
                .hasMessageContainingAll("gave no answer for 4 s in simulate()", "'timeout'", "line 3 in simulate");
        assertThat(ProcessHandle.current().children()).as("only the reaper").hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    PYTHON | def simulate(:  | SyntaxError
                    PYTHON | x = 1           | defines no function simulate
                    R      | simulate <- )   | model.R:1:13
                    R      | x <- 1          | defines no function simulate
                    """)
    void aScriptThatCannotBeLoadedIsBadInput(Language language, String script, String message) {
        // Asked outside the assertion, so that a missing interpreter skips the test.
        assertThat(language.interpreter()).isNotEmpty();
        assertThatThrownBy(() -> simulator(model(language, script, script, Map.of())))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("could not be loaded", message);
    }

    @Test
    void aPythonWithoutNumpyIsBadInput() {
        Map<String, ?> options = Map.of("interpreter", List.of(Language.PYTHON.interpreter(), "-I", "-S"));
        assertThatThrownBy(() -> simulator(model(Language.PYTHON, "", "", options)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("cannot import numpy", "'interpreter'");
    }

    @Test
    void aMissingInterpreterIsBadInputAndNoShellSeesTheCommand() {
        Path script = write("model.py", "");
        assertThatThrownBy(() -> simulator(model(script, Map.of("interpreter", List.of("echo x > made")))))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("cannot start 'echo x > made'", "Install it");
        assertThat(script.resolveSibling("made")).doesNotExist();
        assertThatThrownBy(() -> simulator(model(write("program", ""), Map.of())))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("Make it executable");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    print("usage: x")                                   | ended before it connected, with exit code 0. Its last output
                    c = connect(); c.send(b"hello there"); c.recv(1)    | broke the protocol
                    c = connect(); c.send(pack("<ii", 1, 0)); c.recv(1) | EPABC_TOKEN
                    """)
    void aProgramThatDoesNotSpeakTheProtocolIsBadInput(String body, String message) {
        String program = """
                import os, socket
                from struct import pack
                def connect(): return socket.create_connection(("127.0.0.1", int(os.environ["EPABC_PORT"])))
                """ + body;
        assertThat(Language.PYTHON.interpreter()).isNotEmpty();
        assertThatThrownBy(() -> simulator(model(Language.PYTHON, program, "", Map.of("runner", "none"))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void optionsThatContradictEachOtherAreBadInput() {
        Path script = write("model.py", "");
        Map.<Map<String, ?>, String>of(
                        Map.of("factor", "conditional"), "needs the option 'covariates'",
                        Map.of("covariates", List.of("x")), "an iid factor has none",
                        Map.of("lags", 2), "Add 'factor: markov'",
                        Map.of("column", "y", "columns", List.of("y")), "not both",
                        Map.of("factor", "conditional", "covariates", List.of("y")), "'y' is named twice",
                        Map.of("parameters", Map.of()), "name at least one",
                        Map.of("parameters", Map.of("a", "(1, 0)")), "model.parameters.a: '(1, 0)' is no range",
                        Map.of("script", folder), "is not a file")
                .forEach((options, message) -> assertThatThrownBy(() -> simulator(model(script, options)))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining(message));
    }

    @Test
    void badDeclarationsSayWhatToWrite() {
        Map.<Map<String, ?>, String>of(
                        Map.of("n", "integer"), "round it in the script",
                        Map.of("n", "Positive int"), "round it in the script",
                        Map.of("n", "1..20"), "round it in the script",
                        Map.of("n", Map.of("range", "count", "length", 2)), "round it in the script",
                        Map.of("b", Map.of("length", 2)), "has the keys range and length",
                        Map.of("b", Map.of("range", "real", "size", 2)), "has the keys range and length",
                        Map.of("b", Map.of("range", "real", "length", 0)), "b.length: '0' is no length",
                        Map.of("b", Map.of("range", "real", "length", 2.5)), "b.length: '2.5' is no length",
                        Map.of("b", Map.of("range", "real", "length", 2), "b[2]", "real"), "'b[2]' is both")
                .forEach((written, message) -> assertThatThrownBy(() -> Declaration.parse(written))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining(message));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    Positive      | (0, inf)
                    probability   | (0, 1)
                    (0,2]         | (0, 2]
                    [-inf, 1e-1 ] | (-inf, 0.1]
                    """)
    void readsRanges(String written, String range) {
        assertThat(Declaration.parse(Map.of("a", written)).get(0).range()).hasToString(range);
    }
}
