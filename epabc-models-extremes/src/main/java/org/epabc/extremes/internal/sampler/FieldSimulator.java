package org.epabc.extremes.internal.sampler;

import java.util.Arrays;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.epabc.api.Simulator;

/** Simulates a max-stable process at the stations of a network, with unit Frechet margins. */
public final class FieldSimulator implements Simulator {
    private final int size;
    private final Predicate<double[]> isValid;
    private final Supplier<FieldSampler> samplers;

    /** A sampler holds several matrices, so those that no thread is using are kept for the next call. */
    private final Queue<FieldSampler> idle = new ConcurrentLinkedQueue<>();

    public FieldSimulator(int size, Predicate<double[]> isValid, Supplier<FieldSampler> samplers) {
        this.size = size;
        this.isValid = isValid;
        this.samplers = samplers;
    }

    @Override
    public int length() {
        return size;
    }

    @Override
    public Sampler at(double[] theta) {
        return setUp(samplers.get(), theta);
    }

    @Override
    public void simulate(double[][] thetas, int count, RandomGenerator random, double[] chunks) {
        FieldSampler sampler = Objects.requireNonNullElseGet(idle.poll(), samplers);
        for (int m = 0; m < thetas.length; m++) {
            setUp(sampler, thetas[m]).draw(random, count, chunks, m * count * size);
        }
        idle.add(sampler);
    }

    private Sampler setUp(FieldSampler sampler, double[] theta) {
        if (!isValid.test(theta)) {
            return (random, count, chunks, offset) -> Arrays.fill(chunks, offset, offset + count * size, Double.NaN);
        }
        sampler.set(theta);
        return sampler;
    }
}
