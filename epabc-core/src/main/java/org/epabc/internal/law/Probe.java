package org.epabc.internal.law;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.SummaryStatistic;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.random.Streams;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.structure.Unknowns;
import org.epabc.internal.tasks.Keys;
import org.epabc.internal.tasks.TaskRunner;
import org.epabc.internal.tasks.Worker;

/** All that the tests of a simulator know of the run: its sites, its prior, and draws within an allowance. */
final class Probe {
    /** The tests may spend one in this many of the run's simulations, and that only to confirm a suspicion. */
    private static final int SHARE = 4;

    private static final int MOST_DRAWS = 20_000;
    private static final int MOST_SITES = 4;

    private final TaskRunner runner;
    private final Worker worker;
    private final Sites sites;

    private final Keys keys;
    private final SummaryStatistic summary;
    private final int[] alike;
    private final List<double[][]> drawn = new ArrayList<>();
    private long allowance;

    /** Ends a test for which the allowance or the time does not suffice. It has then found nothing. */
    static final class Spent extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    Probe(TaskRunner runner) {
        this.runner = runner;

        worker = runner.worker();
        sites = worker.sites();
        // Keys of its own leave the fit's simulations as they would be without the tests.
        keys = new Keys(Streams.key(worker.seed(), "law"), 0);
        summary = IntStream.range(0, sites.simulated())
                .mapToObj(sites::summary)
                .max(Comparator.comparingInt(SummaryStatistic::dimension))
                .orElseThrow();
        alike = IntStream.range(0, sites.simulated())
                .filter(site -> sites.summary(site).equals(summary))
                .toArray();
        allowance = Math.min(runner.budget().remaining() / SHARE, MOST_DRAWS + 8L * sites.simulators());
    }

    Sites sites() {
        return sites;
    }

    /** The sites that have the fullest summary. Its components are the columns that the tests look at. */
    int[] alike() {
        return alike;
    }

    /** A few of those, with different simulators. */
    int[] someSites() {
        return Arrays.stream(Cuts.spread(alike.length, MOST_SITES))
                .map(k -> sites.simulatorOf(alike[k]))
                .distinct()
                .map(simulator -> Arrays.stream(alike)
                        .filter(site -> sites.simulatorOf(site) == simulator)
                        .findFirst()
                        .orElseThrow())
                .toArray();
    }

    int columns() {
        return summary.dimension();
    }

    /** Words to follow "the simulator gives ...", where there are several columns. */
    String inColumn(int column) {
        return columns() == 1 ? "" : " in column " + (column + 1) + " of its draws or their summaries";
    }

    String parameter(int place) {
        return worker.components().model().parameters().get(place).name();
    }

    long allowance() {
        return allowance;
    }

    long key() {
        return keys.next();
    }

    /** Fresh points from the prior, on the working scale and within the constraints. */
    double[][] points(int count) {
        Unknowns unknowns = sites.structure().map().unknowns();
        RandomGenerator random = Streams.open(key());
        return Stream.generate(() -> unknowns.toWorking(unknowns.draw(random)))
                .limit(count)
                .toArray(double[][]::new);
    }

    boolean admits(double[] point) {
        return worker.components().prior().admits(point);
    }

    Request.Input input(int site, double[] point) {
        return new Request.Input(site, sites.structure().theta(sites.cell(site), point));
    }

    /** A request at each of the points, which the sites share in order. */
    Request request(long key, int count, int[] among, double[][] points) {
        return new Request(
                key,
                count,
                IntStream.range(0, points.length)
                        .mapToObj(m -> input(among[(int) ((m + 0.5) * among.length / points.length)], points[m]))
                        .toList());
    }

    /** The chunks of a request, one after another. */
    double[] chunks(Request request) {
        return run(List.of(List.of(request)), false).get(0).get(0);
    }

    /** The summaries of a request, by column. */
    double[][] draw(Request request) {
        return draw(List.of(List.of(request)), false).get(0).get(0);
    }

    /**
     * The same for lists of requests. Those of one list are made in turn, by one process.
     *
     * @param mayFail whether a failure of the simulator just cuts its list short
     */
    List<List<double[][]>> draw(List<List<Request>> lists, boolean mayFail) {
        List<List<double[]>> chunks = run(lists, mayFail);
        return IntStream.range(0, lists.size())
                .mapToObj(k -> IntStream.range(0, chunks.get(k).size())
                        .mapToObj(r ->
                                summarise(lists.get(k).get(r), chunks.get(k).get(r)))
                        .toList())
                .toList();
    }

    /** Every valid value that a column has had so far. */
    double[] seen(int column) {
        return drawn.stream()
                .flatMapToDouble(columns -> Arrays.stream(columns[column]))
                .filter(Double::isFinite)
                .toArray();
    }

    private List<List<double[]>> run(List<List<Request>> lists, boolean mayFail) {
        List<RequestTask> tasks = lists.stream()
                .map(requests -> new RequestTask(sites, key(), requests, mayFail))
                .toList();
        long draws = tasks.stream().mapToLong(RequestTask::simulations).sum();
        if (draws > allowance || !runner.run(tasks)) {
            throw new Spent();
        }
        allowance -= draws;
        return tasks.stream().map(RequestTask::chunks).toList();
    }

    /** A draw that failed is NaN in every column. */
    private double[][] summarise(Request request, double[] chunks) {
        int count = request.draws();
        int length = chunks.length / count;
        int width = columns();
        double[] values = new double[count * width];
        try {
            summary.summarise(chunks, count, values);
        } catch (RuntimeException e) {
            throw worker.failure(
                    "The summary failed at "
                            + sites.label(request.inputs().get(0).site()),
                    e);
        }
        double[][] columns = new double[width][count];
        for (int k = 0; k < count; k++) {
            boolean valid = isFinite(chunks, k * length, length) && isFinite(values, k * width, width);
            for (int j = 0; j < width; j++) {
                columns[j][k] = valid ? values[k * width + j] + 0.0 : Double.NaN;
            }
        }
        drawn.add(columns);
        return columns;
    }

    private static boolean isFinite(double[] values, int from, int length) {
        for (int at = from; at < from + length; at++) {
            if (!Double.isFinite(values[at])) {
                return false;
            }
        }
        return true;
    }
}
