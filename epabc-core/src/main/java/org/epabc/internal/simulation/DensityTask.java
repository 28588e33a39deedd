package org.epabc.internal.simulation;

import java.util.List;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.SimulatorException;

/** Evaluates factors of known density at the points {@code from .. to - 1}, into {@code values[factor][point]}. */
record DensityTask(int[] factors, double[][] points, double[] origin, int from, int to, double[][] values)
        implements Task {
    static final int KIND = 4;

    @Override
    public long simulations() {
        return 0;
    }

    @Override
    public int group() {
        return -1;
    }

    @Override
    public void write(Packet.Writer out) {
        out.count(KIND).counts(factors).points(points, IntStream.range(from, to).toArray(), origin);
    }

    @Override
    public void read(Packet.Reader in) {
        for (int m = from; m < to; m++) {
            for (double[] row : values) {
                row[m] = in.number();
            }
        }
    }

    static void run(Worker worker, Packet.Reader in, Packet.Writer out) {
        int[] factors = in.counts();
        List<Factor.Density> densities = worker.likelihood().densities();
        for (double[] point : in.points()) {
            double[] theta = worker.components().prior().toNatural(point);
            for (int factor : factors) {
                out.number(evaluate(worker, densities.get(factor), theta));
            }
        }
    }

    private static double evaluate(Worker worker, Factor.Density factor, double[] theta) {
        SimulatorException fault;
        try {
            double value = factor.logDensity(theta);
            if (value < Double.POSITIVE_INFINITY) {
                return value;
            }
            fault = new SimulatorException("its logarithm is " + value, theta, null);
        } catch (RuntimeException e) {
            fault = new SimulatorException(e.toString(), theta, e);
        }
        throw worker.failure("The density failed at " + factor.label(), fault);
    }
}
