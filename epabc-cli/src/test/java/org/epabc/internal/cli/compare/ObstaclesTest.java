package org.epabc.internal.cli.compare;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ObstaclesTest {
    @ParameterizedTest
    @CsvSource({
        "budget-spent, budget-spent, true",
        "budget-spent, learned-imprecise, false",
        "not-converged, learned-imprecise, false",
        "not-converged, unsettled, false"
    })
    void aLargerBudgetIsAdvisedOnlyWhereItCanHelp(String status, String code, boolean advised) throws IOException {
        SavedRun run = saved("{'status': '" + status + "', 'warningDetails': [{'code': '" + code + "'}]}");

        assertThat(Obstacles.of(run).orElseThrow().advice().contains("larger budget"))
                .isEqualTo(advised);
    }

    @Test
    void aRunWithoutAModelIsNamedByItsTrainedLikelihood() throws IOException {
        assertThat(saved("{'run': {'settings': {'trained': '/kept/a.epabc'}}}").model())
                .isEqualTo("trained: a.epabc");
        assertThat(saved("{'run': {'settings': {'trained': '/kept/a.epabc', 'model': {'name': 'normal'}}}}")
                        .model())
                .isEqualTo("normal");
    }

    private static SavedRun saved(String json) throws IOException {
        return new SavedRun("run", Path.of("result.json"), new ObjectMapper().readTree(json.replace('\'', '"')));
    }
}
