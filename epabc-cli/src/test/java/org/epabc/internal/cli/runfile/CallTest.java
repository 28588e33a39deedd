package org.epabc.internal.cli.runfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.epabc.api.InputException;
import org.epabc.internal.plugins.Kind;
import org.epabc.internal.plugins.Registry;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CallTest {
    private static final Registry REGISTRY = Registry.load(List.of());

    @TempDir
    Path folder;

    @AfterAll
    static void close() {
        REGISTRY.close();
    }

    @Test
    void argumentsAreKeysOrElseOptionsOfTheModel() throws IOException {
        RunFile file = call("model: lotka-volterra, max_events: 50, max.passes: 7");

        assertThat(options(file)).isEqualTo(Map.of("max-events", "50"));
        assertThat(file.settings().maxPasses()).isEqualTo(7);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            prior: {b: x, a: [x, x]}                                | {b=real, a={length=2, range=real}}
            prior: {b: x, a: x}, parameters: {a: positive}          | {b=real, a=positive}
            prior: {b: x, a: x}, parameters: {a: real, b: [1, Inf]} | {a=real, b=(1, inf)}
            prior: {b: x, "b[2]": x}, parameters: {b: {length: 3}}  | {b={length=3, range=real}}
            prior: {b: {by: arm, each: x}, "b[low]": x}             | {b=real}
            """)
    void aScriptsParametersFollowFromThePrior(String arguments, String parameters) throws IOException {
        assertThat(options(call("model: external, " + arguments)).get("parameters"))
                .hasToString(parameters);
    }

    @ParameterizedTest
    @CsvSource({"seed: 1,iid", "covariates: x,conditional", "lags: 2,markov", "'covariates: x, factor: markov',markov"})
    void theFactorFollowsFromWhatARowIsGiven(String arguments, String factor) throws IOException {
        assertThat(options(call("model: external, prior: {a: x}, " + arguments)))
                .containsEntry("factor", factor);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            model: normal, max_tme: 1s                                    | max_time
            model: normal, colum: y                                       | column
            model: {name: normal, column: y}, column: z                   | given twice
            model: external, prior: {a: {mean: x, sd: x}}                 | range must be given
            model: external, prior: {a: {by: c, each: {mean: x, sd: x}}}  | range must be given
            model: external, prior: [x]                                   | a dict in Python
            """)
    void aRefusalNamesNoFile(String arguments, String message) {
        assertThatThrownBy(() -> call(arguments))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("call.json");
    }

    private RunFile call(String arguments) throws IOException {
        return RunFile.readCall(Files.writeString(folder.resolve("call.json"), "{" + arguments + "}"))
                .completeCall(REGISTRY);
    }

    private static Map<String, Object> options(RunFile file) {
        return file.choice(Kind.MODEL, REGISTRY).options();
    }
}
