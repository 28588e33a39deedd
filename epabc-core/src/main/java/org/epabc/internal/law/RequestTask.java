package org.epabc.internal.law;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.epabc.api.InputException;
import org.epabc.api.Simulator;
import org.epabc.api.SimulatorException;
import org.epabc.internal.random.Streams;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.tasks.Packet;
import org.epabc.internal.tasks.Task;
import org.epabc.internal.tasks.Worker;

/** Makes requests one after another in one process, and returns their chunks. */
public final class RequestTask implements Task {
    public static final int KIND = 20;

    private final Sites sites;
    private final long name;
    private final List<Request> requests;
    private final boolean mayFail;
    private final List<double[]> chunks = new ArrayList<>();

    /**
     * Prepares the requests.
     *
     * @param name tells this task from an equal one, whose result a checkpoint would give in its place
     * @param mayFail whether a failure of the simulator only ends the task, and not the run
     */
    RequestTask(Sites sites, long name, List<Request> requests, boolean mayFail) {
        this.sites = sites;
        this.name = name;
        this.requests = requests;
        this.mayFail = mayFail;
    }

    /** For each request before any that failed. */
    List<double[]> chunks() {
        return chunks;
    }

    @Override
    public long simulations() {
        return requests.stream().mapToLong(Request::draws).sum();
    }

    @Override
    public int simulator() {
        return sites.simulatorOf(requests.get(0).inputs().get(0).site());
    }

    @Override
    public void write(Packet.Writer out) {
        out.count(KIND).key(name).count(mayFail ? 1 : 0).count(requests.size());
        for (Request request : requests) {
            out.key(request.key()).count(request.count()).count(request.inputs().size());
            request.inputs().forEach(input -> out.count(input.site()).numbers(input.theta()));
        }
    }

    @Override
    public void read(Packet.Reader in) {
        for (int left = in.count(); left > 0; left--) {
            chunks.add(in.numbers());
        }
    }

    public static void run(Worker worker, Packet.Reader in, Packet.Writer out) {
        in.key();
        boolean mayFail = in.count() == 1;
        List<double[]> chunks = new ArrayList<>();
        try {
            for (int left = in.count(); left > 0; left--) {
                chunks.add(draw(worker, readRequest(in)));
            }
        } catch (SimulatorException e) {
            if (!mayFail) {
                throw e;
            }
        }
        out.count(chunks.size());
        chunks.forEach(out::numbers);
    }

    private static Request readRequest(Packet.Reader in) {
        long key = in.key();
        int count = in.count();
        Request.Input[] inputs = new Request.Input[in.count()];
        Arrays.setAll(inputs, m -> new Request.Input(in.count(), in.numbers()));
        return Request.of(key, count, inputs);
    }

    /** Successive inputs of one law go into one call, as they do in a fit. */
    private static double[] draw(Worker worker, Request request) {
        RandomGenerator random = Streams.open(request.key());
        List<Request.Input> inputs = request.inputs();
        DoubleStream.Builder chunks = DoubleStream.builder();
        int from = 0;
        for (int to = 1; to <= inputs.size(); to++) {
            if (to == inputs.size() || !law(worker, inputs.get(to)).equals(law(worker, inputs.get(from)))) {
                Arrays.stream(call(worker, inputs.subList(from, to), request.count(), random))
                        .forEach(chunks);
                from = to;
            }
        }
        return chunks.build().toArray();
    }

    private static double[] call(Worker worker, List<Request.Input> inputs, int count, RandomGenerator random) {
        Simulator first = simulator(worker, inputs.get(0));
        double[][] thetas = inputs.stream().map(Request.Input::theta).toArray(double[][]::new);
        double[] chunks = new double[thetas.length * count * first.length()];
        try {
            if (inputs.stream().allMatch(input -> simulator(worker, input).equals(first))) {
                first.simulate(thetas, count, random, chunks);
            } else {
                double[][] conditions = inputs.stream()
                        .map(input -> ((Simulator.Conditioned) simulator(worker, input)).condition())
                        .toArray(double[][]::new);
                ((Simulator.Conditioned) first).law().simulate(conditions, thetas, count, random, chunks);
            }
            return chunks;
        } catch (CancellationException | InputException e) {
            throw e;
        } catch (RuntimeException e) {
            Request.Input failed = inputs.stream()
                    .filter(input -> e instanceof SimulatorException at && Arrays.equals(at.theta(), input.theta()))
                    .findFirst()
                    .orElse(inputs.get(0));
            throw worker.failure(
                    "The simulator failed at " + worker.name(worker.sites().simulatorOf(failed.site())), e);
        }
    }

    private static Object law(Worker worker, Request.Input input) {
        Simulator simulator = simulator(worker, input);
        return simulator instanceof Simulator.Conditioned given ? List.of(given.law(), given.length()) : simulator;
    }

    private static Simulator simulator(Worker worker, Request.Input input) {
        return worker.sites().sharing(worker.sites().simulatorOf(input.site())).simulator();
    }
}
