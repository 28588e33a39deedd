package org.epabc.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.internal.ep.CellFactors;
import org.epabc.internal.numerics.SmallMatrices;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.parallel.Mapper;
import org.epabc.internal.structure.Cell;
import org.epabc.internal.structure.ParameterMap;
import org.jspecify.annotations.Nullable;

/**
 * The chunks' log densities, summed as each step of a fit needs them. The work is cut into pieces by its size alone, and the
 * sums are taken in order, so the threads change nothing.
 */
public final class LogFactors {
    private static final int POINTS = 128;
    private static final int PIECE = 1 << 13;
    private static final int PIECES_AT_ONCE = 128;

    /** A cell's chunks are merged into this many sites for each of its parameters and two more. Each is still a small part of it. */
    private static final int SITES_PER_PARAMETER = 3;

    private final ParameterMap map;
    private final List<ChunkDensities> sources;
    private final Outliers outliers;
    private final IntToDoubleFunction weights;
    private final Mapper mapper;
    private final List<List<Part>> byCell;
    private final int[] chunks;
    private final List<ChunkDensities.Block> blocks = new ArrayList<>();
    private final List<Part> parts = new ArrayList<>();

    /** A source's block, whose first chunk has this place among those of its cell. */
    private record Part(int source, int block, int[] chunks, int first) {}

    /** A part at some points of one of the requested cells. */
    private record Job(int request, int cell, Part part, int from, int to) {}

    /** Which of a cell's sums a chunk goes to, given its place in the cell; -1 for none. */
    private interface Rows {
        int of(int cell, int chunk, int place);
    }

    /**
     * Joins sources that have no chunk in common.
     *
     * @param weights how often each chunk of a cell counts, where they are a sample of its chunks
     * @param mapper it may throw to end a run whose time is up
     */
    public LogFactors(
            ParameterMap map,
            List<ChunkDensities> sources,
            Outliers outliers,
            IntToDoubleFunction weights,
            Mapper mapper) {
        this.map = map;
        this.sources = sources;
        this.outliers = outliers;
        this.weights = weights;
        this.mapper = mapper;
        chunks = new int[map.cells().size()];
        byCell =
                Stream.<List<Part>>generate(ArrayList::new).limit(chunks.length).toList();
        for (int source = 0; source < sources.size(); source++) {
            List<ChunkDensities.Block> own = sources.get(source).blocks();
            for (int b = 0; b < own.size(); b++) {
                ChunkDensities.Block block = own.get(b);
                Part part = new Part(source, b, block.chunks(), chunks[block.cell()]);
                blocks.add(block);
                parts.add(part);
                byCell.get(block.cell()).add(part);
                chunks[block.cell()] += block.chunks().length;
            }
        }
    }

    public int members() {
        return sources.stream().mapToInt(ChunkDensities::members).max().orElse(1);
    }

    /** The number of EP's sites in a cell. */
    public int sites(int cell) {
        return Math.max(
                1,
                Math.min(
                        chunks[cell],
                        SITES_PER_PARAMETER * (map.cells().get(cell).dimension() + 2)));
    }

    public int chunkCount(int cell) {
        return chunks[cell];
    }

    /** A cell's chunks, in the order of {@link #byChunk}. */
    public int[] chunks(int cell) {
        return byCell.get(cell).stream()
                .flatMapToInt(part -> Arrays.stream(part.chunks()))
                .toArray();
    }

    public CellFactors bySite() {
        return (cells, etas) -> sums(cells, etas, this::sites, (cell, chunk, place) -> place % sites(cell), false);
    }

    /** One factor for each cell. */
    public CellFactors total() {
        return (cells, etas) -> sums(cells, etas, cell -> 1, (cell, chunk, place) -> 0, false);
    }

    public CellFactors byChunk() {
        return (cells, etas) -> sums(cells, etas, cell -> chunks[cell], (cell, chunk, place) -> place, false);
    }

    /** In every cell, one factor for each of these chunks, rising. It is 0 in a cell that lacks the chunk. */
    public CellFactors of(int[] some) {
        return (cells, etas) ->
                sums(cells, etas, cell -> some.length, (cell, chunk, place) -> Arrays.binarySearch(some, chunk), false);
    }

    /** For each member, what its sum exceeds the members' mean by. */
    public CellFactors departures() {
        return (cells, etas) -> {
            double[][][] sums = sums(cells, etas, cell -> members(), (cell, chunk, place) -> 0, true);
            for (double[][] byMember : sums) {
                double[] mean = Vectors.mean(byMember);
                Arrays.setAll(byMember, k -> Vectors.add(byMember[k], -1, mean));
            }
            return sums;
        };
    }

    /** The chunks, as they are evaluated together. It must not be changed. */
    public List<ChunkDensities.Block> blocks() {
        return blocks;
    }

    /** Hands over each chunk of some of the {@link #blocks}, with its log density at these points of the unknowns. It stays on the caller's thread. */
    public void pointwise(int[] some, double[][] points, ObjIntConsumer<double[]> receiver) {
        List<Job> jobs = new ArrayList<>();
        double[][][] logs = new double[some.length][][];
        int[] cells = Arrays.stream(some).map(b -> blocks.get(b).cell()).toArray();
        for (int r = 0; r < some.length; r++) {
            Part part = parts.get(some[r]);
            logs[r] = Vectors.zeros(part.chunks().length, points.length);
            jobs.add(new Job(r, cells[r], new Part(part.source(), part.block(), part.chunks(), 0), 0, points.length));
        }
        evaluate(jobs, map.etas(cells, points, Mapper.SERIAL), logs, (cell, chunk, place) -> place, false)
                .run();
        for (int r = 0; r < some.length; r++) {
            for (int k = 0; k < logs[r].length; k++) {
                receiver.accept(logs[r][k], blocks.get(some[r]).chunks()[k]);
            }
        }
    }

    /** The log likelihood at points of the unknowns. */
    public double[] at(double[][] points) {
        double[] sums = sumOverCells(IntStream.range(0, chunks.length).toArray(), points, total())[0];
        Arrays.setAll(sums, m -> Double.isNaN(sums[m]) ? Double.NEGATIVE_INFINITY : sums[m]);
        return sums;
    }

    /** By factor and point of the unknowns, the sum over cells that have as many factors. */
    public double[][] sumOverCells(int[] cells, double[][] points, CellFactors factors) {
        List<double[][]> sums = new ArrayList<>();
        Cuts.cut(cells.length, (1 << 20) / Math.max(1, points.length), (from, to) -> {
            int[] some = Arrays.copyOfRange(cells, from, to);
            for (double[][] own : factors.logs(some, map.etas(some, points, mapper))) {
                sums.add(sums.isEmpty() ? own : SmallMatrices.add(sums.remove(0), 1, own));
            }
        });
        return sums.get(0);
    }

    private double[][][] sums(int[] cells, double[][][] etas, IntUnaryOperator count, Rows rows, boolean byMember) {
        double[][][] sums = new double[cells.length][][];
        List<List<Job>> pieces = new ArrayList<>();
        long size = PIECE;
        for (int r = 0; r < cells.length; r++) {
            sums[r] = Vectors.zeros(count.applyAsInt(cells[r]), etas[r].length);
            for (int from = 0; from < etas[r].length; from += POINTS) {
                for (Part part : byCell.get(cells[r])) {
                    if (size >= PIECE) {
                        pieces.add(new ArrayList<>());
                        size = 0;
                    }
                    Job job = new Job(r, cells[r], part, from, Math.min(etas[r].length, from + POINTS));
                    pieces.get(pieces.size() - 1).add(job);
                    size += (3L + part.chunks().length) * (job.to() - from);
                }
            }
        }
        Cuts.cut(
                pieces.size(),
                PIECES_AT_ONCE,
                (first, last) -> mapper.map(
                                last - first, k -> evaluate(pieces.get(first + k), etas, sums, rows, byMember))
                        .forEach(Runnable::run));
        return sums;
    }

    /** Returns what is left to do in order. */
    private Runnable evaluate(List<Job> jobs, double[][][] etas, double[][][] sums, Rows rows, boolean byMember) {
        List<List<ChunkDensities.Request>> requests = Stream.<List<ChunkDensities.Request>>generate(ArrayList::new)
                .limit(sources.size())
                .toList();
        List<Supplier<Runnable>> folds = new ArrayList<>();
        for (Job job : jobs) {
            Cell cell = map.cells().get(job.cell());
            int[] inside = new int[job.to() - job.from()];
            double[][] thetas = new double[inside.length][];
            int count = 0;
            for (int m = job.from(); m < job.to(); m++) {
                if (map.unknowns().admits(cell, etas[job.request()][m])) {
                    inside[count] = m;
                    thetas[count++] = cell.theta(etas[job.request()][m]);
                }
            }
            double[][] out = Vectors.zeros(
                    sources.get(job.part().source()).members(), job.part().chunks().length * count);
            int[] points = Arrays.copyOf(inside, count);
            requests.get(job.part().source())
                    .add(new ChunkDensities.Request(job.part().block(), Arrays.copyOf(thetas, count), out));
            folds.add(() -> fold(job, points, out, sums[job.request()], rows, byMember));
        }
        IntStream.range(0, sources.size()).forEach(source -> sources.get(source).evaluate(requests.get(source)));
        List<Runnable> rest = folds.stream().map(Supplier::get).toList();
        return () -> rest.forEach(Runnable::run);
    }

    private Runnable fold(Job job, int[] points, double[][] out, double[][] sums, Rows rows, boolean byMember) {
        double[][] values = byMember ? out : new double[][] {Vectors.mean(out)};
        double[] @Nullable [] own = new double[sums.length][];
        int[] ofPart = job.part().chunks();
        for (int k = 0; k < ofPart.length; k++) {
            int row = rows.of(job.cell(), ofPart[k], job.part().first() + k);
            // A known density is the same for all members, so it adds nothing to their departures.
            for (int v = 0; v < values.length && row >= 0 && (!byMember || out.length > 1); v++) {
                own[row + v] = own[row + v] == null ? new double[points.length] : own[row + v];
                add(ofPart[k], values[v], k * points.length, own[row + v]);
            }
        }
        double weight = weights.applyAsDouble(job.cell());
        return () -> {
            for (int row = 0; row < sums.length; row++) {
                for (int m = job.from(), at = 0;
                        m < job.to() && (own[row] != null || points.length < job.to() - job.from());
                        m++) {
                    boolean inside = at < points.length && points[at] == m;
                    sums[row][m] += !inside ? Double.NaN : own[row] == null ? 0 : weight * own[row][at];
                    at += inside ? 1 : 0;
                }
            }
        };
    }

    private void add(int chunk, double[] values, int from, double[] sums) {
        if (outliers.areAllowed()) {
            for (int m = 0; m < sums.length; m++) {
                sums[m] += outliers.mix(chunk, values[from + m]);
            }
        } else {
            for (int m = 0; m < sums.length; m++) {
                sums[m] += values[from + m];
            }
        }
    }
}
