package org.example.gandk;

import java.util.Map;
import org.epabc.api.Model;
import org.epabc.testkit.ModelContract;
import org.epabc.testkit.Provided;
import org.epabc.testkit.Recovery;
import org.junit.jupiter.api.Test;

class GAndKTest extends ModelContract {
    @Override
    protected Model model() {
        return Provided.model("g-and-k", Map.of());
    }

    @Override
    protected double[] theta() {
        return new double[] {3, 1, 2, 0.5};
    }

    @Test
    void theEngineRecoversTheParameters() {
        Recovery.assertRecovers(model(), theta(), 100, fit -> fit
                .prior("a", "normal(2, 2)")
                .prior("b", "lognormal(0, 1)")
                .prior("g", "normal(1, 1)")
                .prior("k", "uniform(0, 2)")
                .epsilon(0.2));
    }
}
