package org.epabc.external.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.Model;
import org.epabc.api.Simulator;
import org.epabc.api.SummaryStatistic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The forms in which a script may return its draws. */
class ResultsTest extends ScriptTest {
    @Test
    void readsPythonsFormsByNameOrElseByPosition() {
        checkForms(
                Language.PYTHON,
                "from collections import namedtuple\nPair = namedtuple('Pair', 'v pre')",
                "{'pre': v, 'post time': u}",
                "{'Pre ': v, 'POST TIME': list(u)}",
                "{'first': u, 'second': v}",
                "np.rec.fromarrays([v, u], names=['pre', 'post time'])",
                "Pair(u, v)",
                "[{'pre': y, 'post time': x} for x, y in zip(u, v)]",
                "np.column_stack([u, v]).squeeze()",
                "np.column_stack([u, v])[None, :, :, None]",
                "{'pre': v.squeeze(), 'post time': u[:, None]}");
    }

    @Test
    void readsPandas() {
        Language.PYTHON.require("pandas");
        checkForms(
                Language.PYTHON,
                "import pandas as pd",
                "pd.DataFrame({'pre': v, 'post time': u})",
                "pd.DataFrame({'pre': pd.array(v, 'Int64'), 'post time': u})",
                "pd.DataFrame({'pre': v, 'post time': u}).squeeze()",
                "pd.DataFrame(np.column_stack([u, v]))");
    }

    @Test
    void readsRsFormsByNameOrElseByPosition() {
        checkForms(
                Language.R,
                "",
                "cbind(pre = v, `post time` = u)",
                "data.frame(pre = as.integer(v), `post time` = u)",
                "list(PRE = v, `Post time` = u)",
                "cbind(first = u, second = v)",
                "drop(cbind(pre = v, `post time` = u))",
                "drop(unname(cbind(u, v)))",
                "array(c(v, u), c(n, 2, 1), list(NULL, c('pre', 'post time'), NULL))");
    }

    @Test
    void readsInteger64() {
        Language.R.require("bit64");
        checkForms(
                Language.R,
                "big <- bit64::as.integer64",
                "data.frame(pre = big(v), post.time = u)",
                "list(big(u), b = v)",
                "structure(big(c(u, v)), dim = c(n, 2))");
    }

    /** Each form holds the columns {@code u} and {@code v}, which the data call "post time" and "pre". */
    private void checkForms(Language language, String preamble, String... forms) {
        String cases = IntStream.range(0, forms.length)
                .mapToObj(k -> language.pick("lambda: ", "") + forms[k])
                .collect(Collectors.joining(", "));
        Model model = model(
                language,
                """
                import numpy as np
                %s
                def simulate(theta, n, rng):
                    if n > 2: return rng.random((n, 2))
                    u, v = 850.0 + np.arange(n), -1.0 - np.arange(n)
                    return [%s][int(theta["a"])]()
                """.formatted(preamble, cases),
                """
                %s
                simulate <- function(theta, n) {
                  if (n > 2) return(matrix(runif(2 * n), n))
                  u <- 849 + seq_len(n); v <- 0 - seq_len(n)
                  switch(theta$a + 1, %s)
                }
                """.formatted(preamble, cases),
                Map.of("columns", List.of("post time", "pre")));
        Simulator simulator =
                factors(model, table("pre,post time", "1,2")).get(0).simulator();
        for (int k = 0; k < forms.length; k++) {
            assertThat(draw(simulator, 1, 2, at(k, 0))).as(forms[k]).containsExactly(850, -1, 851, -2);
            assertThat(draw(simulator, 1, 1, at(k, 0))).as(forms[k]).containsExactly(850, -1);
        }
    }

    @ParameterizedTest
    @EnumSource
    void oneDrawMayBeAScalarAndOneSummaryAVector(Language language) {
        Model model = model(language, """
                import numpy as np
                def simulate(theta, n, rng): return theta["a"] if theta["b"] else np.full((1, n), theta["a"])
                def summary(rows): return np.column_stack([rows, -rows]).squeeze()
                """, """
                simulate <- function(theta, n) if (theta$b) theta$a else matrix(theta$a, 1, n)
                summary <- function(rows) drop(cbind(rows, -rows))
                """, Map.of());
        Simulator simulator = simulator(model);
        assertThat(draw(simulator, 1, 2, at(5, 0))).containsExactly(5, 5);
        assertThat(draw(simulator, 1, 1, at(5, 0), at(6, 1))).containsExactly(5, 6);
        assertThatThrownBy(() -> draw(simulator, 1, 2, at(5, 1))).hasMessageContaining("With n = 2 it must return");
        SummaryStatistic summary = factors(model, DATA).get(0).summary();
        double[] summaries = new double[4];
        summary.summarise(new double[] {1, 2}, 2, summaries);
        assertThat(summaries).containsExactly(1, -1, 2, -2);
    }
}
