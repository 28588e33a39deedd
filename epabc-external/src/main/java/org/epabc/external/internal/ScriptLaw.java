package org.epabc.external.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.epabc.api.Factors;
import org.epabc.api.Simulator;

/** The script's {@code simulate}. A whole batch is one message with one seed, under one condition or under many. */
final class ScriptLaw implements Factors.Conditional {
    private final ProcessPool pool;
    private final Design design;
    private final Covariates covariates;
    private final String description;

    ScriptLaw(ProcessPool pool, List<Declaration> declarations, Design design, Covariates covariates) {
        this.pool = pool;
        this.design = design;
        this.covariates = covariates;
        description = describe(declarations, design, covariates);
    }

    Covariates covariates() {
        return covariates;
    }

    @Override
    public Simulator given(double[] condition) {
        return new Given(this, new Row(condition));
    }

    @Override
    public Optional<double[]> features(double[] condition) {
        return covariates.features(condition);
    }

    @Override
    public void simulate(double[][] conditions, double[][] thetas, int count, RandomGenerator random, double[] chunks) {
        if (thetas.length == 0 || count == 0) {
            return;
        }
        if (conditions[0].length == 0) {
            given(conditions[0]).simulate(thetas, count, random, chunks);
        } else if (pool.use(Child::abilities).contains(Child.ROWS)) {
            simulate(new Batch(Arrays.copyOf(conditions, thetas.length), thetas, count), random, chunks);
        } else {
            simulateByCondition(conditions, thetas, count, random, chunks);
        }
    }

    /** For a program that takes one condition a message: one message for each distinct condition. */
    private void simulateByCondition(
            double[][] conditions, double[][] thetas, int count, RandomGenerator random, double[] chunks) {
        Map<Row, List<Integer>> points = new LinkedHashMap<>();
        for (int m = 0; m < thetas.length; m++) {
            points.computeIfAbsent(new Row(conditions[m]), unused -> new ArrayList<>())
                    .add(m);
        }
        int size = count * design.length();
        points.forEach((condition, places) -> {
            double[][] some = places.stream().map(m -> thetas[m]).toArray(double[][]::new);
            double[] drawn = new double[some.length * size];
            simulate(new Batch(new double[][] {condition.values()}, some, count), random, drawn);
            for (int k = 0; k < some.length; k++) {
                System.arraycopy(drawn, k * size, chunks, places.get(k) * size, size);
            }
        });
    }

    private void simulate(Batch batch, RandomGenerator random, double[] chunks) {
        simulate(batch, design.length(), random, chunks);
    }

    void simulate(Batch batch, int width, RandomGenerator random, double[] chunks) {
        // 53 bits, which a double holds exactly.
        double[] request = batch.request(random.nextLong() >>> 11, design, width);
        int kind = batch.conditions().length == 1 ? Connection.SIMULATE : Connection.ROWS;
        int size = batch.draws() * width;
        pool.use(child -> {
            child.describe(description);
            return child.ask(kind, request, batch.thetas(), size).get(chunks, 0, size);
        });
    }

    /** The payload of DESCRIBE. */
    private static String describe(List<Declaration> declarations, Design design, Covariates covariates) {
        List<String> words = new ArrayList<>();
        for (Declaration declared : declarations) {
            words.addAll(List.of("parameter", declared.name()));
            if (declared.length() > 0) {
                words.addAll(List.of("length", Integer.toString(declared.length())));
            }
        }
        (design.columns().isEmpty() ? List.of("") : design.columns())
                .forEach(column -> words.addAll(List.of("column", column)));
        for (int j = 0; j < covariates.names().size(); j++) {
            words.addAll(List.of("covariate", covariates.names().get(j)));
            covariates.labels().get(j).forEach(label -> words.addAll(List.of("label", label)));
        }
        if (design.lags() > 0) {
            words.addAll(List.of("lags", Integer.toString(design.lags())));
        }
        if (design.series()) {
            words.addAll(List.of("series", "true"));
        }
        if (design.vectorised()) {
            words.addAll(List.of("vectorised", "true"));
        }
        return String.join(
                        "\0",
                        words.stream().map(word -> word.replace('\0', ' ')).toList()) + "\0";
    }

    private record Given(ScriptLaw law, Row condition) implements Simulator {
        @Override
        public int length() {
            return law.design.length();
        }

        @Override
        public Sampler at(double[] theta) {
            return (random, count, chunks, offset) -> {
                double[] drawn = new double[count * length()];
                simulate(new double[][] {theta}, count, random, drawn);
                System.arraycopy(drawn, 0, chunks, offset, drawn.length);
            };
        }

        @Override
        public void simulate(double[][] thetas, int count, RandomGenerator random, double[] chunks) {
            if (thetas.length > 0 && count > 0) {
                law.simulate(new Batch(new double[][] {condition.values()}, thetas, count), random, chunks);
            }
        }
    }
}
