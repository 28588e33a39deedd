package org.epabc.extremes;

import java.util.Map;
import org.epabc.api.Model;
import org.epabc.api.Options;
import org.epabc.api.SummaryStatistic;
import org.epabc.testkit.ModelContract;
import org.epabc.testkit.SummaryStatisticContract;
import org.junit.jupiter.api.Nested;

class ContractsTest {
    @Nested
    class Schlather extends ModelContract {
        @Override
        protected Model model() {
            return Fixtures.model("schlather", Fixtures.stations(7), "ranks");
        }

        @Override
        protected double[] theta() {
            return new double[] {1, 20};
        }
    }

    @Nested
    class Pairwise extends Schlather {
        @Override
        protected Model model() {
            return Fixtures.model("schlather-pairwise", Fixtures.stations(7), "gumbel");
        }
    }

    @Nested
    class BrownResnick extends Schlather {
        @Override
        protected Model model() {
            return Fixtures.model("brown-resnick", Fixtures.stations(12), "gumbel");
        }
    }

    @Nested
    class ExtremalT extends ModelContract {
        @Override
        protected Model model() {
            return Fixtures.model("extremal-t", Fixtures.stations(12), "frechet");
        }

        @Override
        protected double[] theta() {
            return new double[] {1, 20, 3};
        }
    }

    @Nested
    class ExtremalTPairwise extends ExtremalT {
        @Override
        protected Model model() {
            return Fixtures.model("extremal-t-pairwise", Fixtures.stations(7), "frechet");
        }
    }

    @Nested
    class BinnedMadogramSummary extends SummaryStatisticContract {
        @Override
        protected SummaryStatistic.Factory summary() {
            return new ExtremesPlugin().summaries().get(1).create(Options.of(Map.of()));
        }
    }

    @Nested
    class MadogramSummary extends SummaryStatisticContract {
        @Override
        protected SummaryStatistic.Factory summary() {
            return new ExtremesPlugin().summaries().get(0).create(Options.of(Map.of()));
        }
    }
}
