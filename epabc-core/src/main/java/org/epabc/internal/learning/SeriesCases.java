package org.epabc.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.internal.learning.coding.Coding;
import org.epabc.internal.learning.coding.Condition;
import org.epabc.internal.learning.coding.Draws;
import org.epabc.internal.learning.coding.Part;
import org.epabc.internal.learning.coding.StepInputs;
import org.epabc.internal.learning.coding.Steps;

/** Gathers one part's series, as {@link Emulator.Recurrent} takes them. Each ends with its last value. */
final class SeriesCases {
    private final StepInputs stepInputs;
    private final int part;
    private final List<double[]> inputs = new ArrayList<>();
    private final List<double[]> values = new ArrayList<>();

    private SeriesCases(StepInputs stepInputs, int part) {
        this.stepInputs = stepInputs;
        this.part = part;
    }

    /** Those of each part. {@code parameters} are by input and draw. */
    static List<Emulator.Cases> of(
            Coding coding, double[][] parameters, List<Condition> conditions, List<Draws> draws) {
        int features = Steps.features(conditions.get(0), coding.width());
        List<SeriesCases> parts = IntStream.range(0, coding.parts().size())
                .mapToObj(part -> new SeriesCases(new StepInputs(coding, features, part), part))
                .toList();
        for (int m = 0; m < draws.size(); m++) {
            int draw = m;
            Coding.Coded coded = coding.code(
                    conditions.get(draws.get(m).label()), -1, draws.get(m).summaries());
            double[] theta = Arrays.stream(parameters)
                    .mapToDouble(column -> column[draw])
                    .toArray();
            parts.forEach(each -> each.add(theta, coded));
        }
        return parts.stream()
                .map(each -> each.cases(coding.parts().get(each.part), parameters.length))
                .toList();
    }

    private void add(double[] theta, Coding.Coded coded) {
        for (Coding.Row row : coded.rows()[part]) {
            int length = coded.steps().ofSummaries()[row.summaries()[row.summaries().length - 1]] + 1;
            double[] own = Arrays.copyOf(theta, theta.length + length * stepInputs.count());
            for (int step = 0; step < length; step++) {
                stepInputs.write(
                        coded.features(), step, coded.steps(), step, own, theta.length + step * stepInputs.count());
            }
            inputs.add(own);
            values.add(Arrays.copyOf(coded.steps().codes()[part], length));
        }
    }

    private Emulator.Cases cases(Part own, int parameters) {
        return new Emulator.Cases(
                own.kind(),
                own.support(),
                parameters,
                inputs.toArray(double[][]::new),
                new int[inputs.size()],
                values.toArray(double[][]::new));
    }
}
