package org.epabc.external.internal;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.epabc.api.Simulator;

/** The script's {@code simulate} under one condition. A whole batch is one message, with one seed. */
final class ScriptSimulator implements Simulator {
    private final ProcessPool pool;
    private final Design design;
    private final double[] condition;
    private final SeedCheck seedCheck;

    ScriptSimulator(ProcessPool pool, Design design, double[] condition, SeedCheck seedCheck) {
        this.pool = pool;
        this.design = design;
        this.condition = condition;
        this.seedCheck = seedCheck;
    }

    @Override
    public int length() {
        return design.length();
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
        if (thetas.length == 0 || count == 0) {
            return;
        }
        // 53 bits, which a double holds exactly.
        draw(thetas, count, random.nextLong() >>> 11, chunks);
        seedCheck.once(seed ->
                draw(new double[][] {thetas[0]}, SeedCheck.DRAWS, seed, new double[SeedCheck.DRAWS * length()]));
    }

    private double[] draw(double[][] thetas, int count, long seed, double[] chunks) {
        double[] request = request(thetas, count, seed);
        int size = thetas.length * count * length();
        return pool.use(child -> {
            child.ask(Connection.SIMULATE, request, thetas, size).get(chunks, 0, size);
            return chunks;
        });
    }

    private double[] request(double[][] thetas, int count, long seed) {
        double[] head = {
            (double) seed, thetas.length, count, length(), design.previous(), condition.length - design.previous()
        };
        int dimension = thetas[0].length;
        double[] request = Arrays.copyOf(head, head.length + condition.length + thetas.length * dimension);
        System.arraycopy(condition, 0, request, head.length, condition.length);
        for (int m = 0; m < thetas.length; m++) {
            System.arraycopy(thetas[m], 0, request, head.length + condition.length + m * dimension, dimension);
        }
        return request;
    }
}
