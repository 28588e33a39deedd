package org.epabc.bench.baseline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.random.Streams;

/** A model of independent and identically distributed chunks, seen as standard ABC sees it: one data set at a time. */
final class WholeData {
    private static final int CLUSTERS = 100;

    private final JointPrior prior;
    private final List<Factor.Simulated> factors = new ArrayList<>();
    private final Factor.Simulated first;
    private final double[] buffer;

    WholeData(Model model, JointPrior prior, Table data) {
        this.prior = prior;
        for (Factor factor : model.factors(data, new Silent())) {
            if (!(factor instanceof Factor.Simulated simulated)
                    || factor.isComposite()
                    || Arrays.stream(simulated.observed()).anyMatch(Double::isNaN)
                    || (!factors.isEmpty()
                            && !simulated.simulator().equals(factors.get(0).simulator()))) {
                throw new InputException(
                        "The baselines need independent simulated chunks of one law, with no gaps, and "
                                + factor.label() + " is not one.");
            }
            factors.add(simulated);
        }
        first = factors.get(0);
        buffer = new double[factors.size() * first.simulator().length()];
    }

    int chunks() {
        return factors.size();
    }

    /** The summaries that suit these chunks. */
    List<GlobalSummary> summaries() {
        if (first.simulator().length() == 1) {
            return List.of(new Quantiles());
        }
        List<GlobalSummary> summaries = new ArrayList<>(List.of(new PooledSummaries(first.summary(), chunks())));
        first.layout()
                .distances()
                .ifPresent(distances -> summaries.add(new TripletCoefficients(distances, chunks(), CLUSTERS)));
        return summaries;
    }

    double[] observed() {
        return factors.stream()
                .flatMapToDouble(factor -> Arrays.stream(factor.observed()))
                .toArray();
    }

    /** A draw on the working scale. */
    double[] drawPrior(RandomGenerator random) {
        return prior.free().stream()
                .mapToDouble(free -> free.quantile(random.nextDouble(Double.MIN_NORMAL, 1)))
                .toArray();
    }

    /** A data set, which the next call overwrites. */
    double[] simulate(double[] working, RandomGenerator random) {
        first.simulator().simulate(new double[][] {prior.toNatural(working)}, chunks(), random, buffer);
        return buffer;
    }

    /** EP-ABC's fit reads the same data, and reports whatever the model has to say. */
    private record Silent() implements Model.Context {
        @Override
        public RandomGenerator random() {
            return Streams.open(0);
        }

        @Override
        public void warn(Warning warning) {}

        @Override
        public void note(String key, Object value) {}
    }
}
