package org.epabc.internal.simulation;

import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.epabc.api.InputException;
import org.epabc.api.Simulator;
import org.epabc.internal.random.Streams;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.tasks.Packet;
import org.epabc.internal.tasks.Task;
import org.epabc.internal.tasks.Worker;

/** Simulates the first {@code length} steps of a site's series, once at each of some parameter values. Each step counts as a simulation.
 *
 * @param tag tells apart two tasks that are to draw from one stream, so that a checkpoint does not answer the second with the first
 */
public record SeriesTask(
        Sites sites, int site, int length, double[][] thetas, long key, long tag, Consumer<double[][]> drawn)
        implements Task {
    public static final int KIND = 12;

    @Override
    public long simulations() {
        return (long) thetas.length * length;
    }

    @Override
    public int simulator() {
        return sites.simulatorOf(site);
    }

    @Override
    public void write(Packet.Writer out) {
        out.count(KIND).key(tag).key(key).count(site).count(length).count(thetas.length);
        Arrays.stream(thetas).forEach(out::numbers);
    }

    @Override
    public void read(Packet.Reader in) {
        double[][] series = new double[thetas.length][];
        Arrays.setAll(series, m -> in.numbers());
        drawn.accept(series);
    }

    /** Writes each series, row after row. */
    public static void run(Worker worker, Packet.Reader in, Packet.Writer out) {
        in.key();
        RandomGenerator random = Streams.open(in.key());
        int site = in.count();
        Simulator.InSeries row = (Simulator.InSeries) worker.sites().simulator(site);
        double[][] covariates = new double[in.count()][];
        Arrays.setAll(covariates, step -> step < row.covariates().length ? row.covariates()[step] : new double[0]);
        double[][] thetas = new double[in.count()][];
        Arrays.setAll(thetas, m -> in.numbers());
        double[][] series = new double[thetas.length][covariates.length * row.length()];
        try {
            row.law().simulate(thetas, covariates, random, series);
        } catch (CancellationException | InputException e) {
            throw e;
        } catch (RuntimeException e) {
            throw worker.failure(
                    "The simulator failed at the series that starts with "
                            + worker.sites().label(site),
                    e);
        }
        Arrays.stream(series).forEach(out::numbers);
    }
}
