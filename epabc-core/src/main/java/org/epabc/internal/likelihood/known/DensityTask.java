package org.epabc.internal.likelihood.known;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.SimulatorException;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.structure.Structure;
import org.epabc.internal.tasks.Packet;
import org.epabc.internal.tasks.Task;
import org.epabc.internal.tasks.TaskRunner;
import org.epabc.internal.tasks.Worker;

/** Evaluates factors of known density at the points {@code from .. to - 1}, into {@code values[factor][point]}. */
public record DensityTask(int[] factors, double[][] points, double[] origin, int from, int to, double[][] values)
        implements Task {
    public static final int KIND = 4;

    /** The log of each of these densities at each point, NaN outside the constraints; nothing if the time ran out. */
    public static Optional<double[][]> logs(TaskRunner runner, int[] factors, double[][] points, double[] origin) {
        double[][] values = new double[factors.length][points.length];
        List<Task> tasks = new ArrayList<>();
        if (factors.length > 0) {
            Cuts.cut(
                    points.length,
                    points.length / Cuts.FEWEST_TASKS,
                    (from, to) -> tasks.add(new DensityTask(factors, points, origin, from, to, values)));
        }
        return runner.run(tasks) ? Optional.of(values) : Optional.empty();
    }

    @Override
    public long simulations() {
        return 0;
    }

    @Override
    public int simulator() {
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

    public static void run(Worker worker, Packet.Reader in, Packet.Writer out) {
        int[] factors = in.counts();
        List<Factor.Density> densities = worker.sites().densities();
        Structure structure = worker.sites().structure();
        List<Structure.Site> places = worker.sites().densityPlaces();
        for (double[] point : in.points()) {
            boolean inside = worker.components().prior().admits(point);
            double[][] thetas = new double[structure.cells()][];
            Arrays.setAll(thetas, cell -> structure.theta(cell, point));
            for (int factor : factors) {
                double[] theta = thetas[places.get(factor).cell()];
                out.number(inside ? evaluate(worker, densities.get(factor), theta) : Double.NaN);
            }
        }
    }

    /** The log of a density, or the exception that names its failure. */
    public static double evaluate(Worker worker, Factor.Density factor, double[] theta) {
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
