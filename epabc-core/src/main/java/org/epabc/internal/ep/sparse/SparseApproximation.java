package org.epabc.internal.ep.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.internal.ep.CellFactors;
import org.epabc.internal.ep.Influence;
import org.epabc.internal.numerics.LostInRounding;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.parallel.Mapper;
import org.epabc.internal.random.NormalPoints;
import org.epabc.internal.random.Streams;
import org.epabc.internal.structure.Cell;
import org.epabc.internal.structure.ParameterMap;
import org.jspecify.annotations.Nullable;

/**
 * EP's state where each site is a Gaussian {@code (Q_i, r_i)} in its row's own parameters {@code eta_i = A_i x}. With one
 * cell, whose {@code A} is the identity, that is the paper's EP.
 */
public final class SparseApproximation {
    private static final int POINTS_PER_MOMENT = 6;
    private static final int FEWEST_POINTS = 24;

    private static final int CELLS_PER_PIECE = 64;

    /** So many cells tell how far all have moved. */
    private static final int SAMPLED_CELLS = 512;

    private final Layout layout;
    private final PriorSites priorSites;
    private final int dataCells;
    private final List<CellSites> cells = new ArrayList<>();
    private final Mapper mapper;
    private Hyperparameters hyperparameters;
    private MixedModel model;
    private Moments moments;
    private List<MultiNormal> marginals;
    private double power = 1;

    /** Set once the sum of the sites has been improper. Each cell's is then kept concave, which leaves the answer a little narrow. */
    private boolean cautious;

    /** The prior, with flat sites. A few cells have at least {@code points} between them. */
    public SparseApproximation(ParameterMap map, int points, Mapper mapper, long key) {
        this.mapper = mapper;
        priorSites = PriorSites.of(map.unknowns());
        dataCells = map.cells().size();
        layout = new Layout(
                map,
                Stream.concat(map.cells().stream(), priorSites.cells().stream()).toList());
        Map<Integer, QuadraticFit> tables = new HashMap<>();
        for (Cell cell : layout.cells) {
            QuadraticFit standard = tables.computeIfAbsent(cell.dimension(), k -> {
                int moments = (k + 1) * (k + 2) / 2;
                int count = Math.max(Math.max(FEWEST_POINTS, points / dataCells), POINTS_PER_MOMENT * moments);
                return QuadraticFit.at(
                        NormalPoints.of(k, Integer.highestOneBit(2 * count - 1), Streams.key(key, "points")));
            });
            cells.add(new CellSites(1, standard, Streams.key(key, cells.size())));
        }
        hyperparameters = Hyperparameters.ofPrior(layout, Streams.key(key, "hyperparameters"));
        model = new MixedModel(
                layout,
                Arrays.copyOf(layout.priorMean, map.unknowns().size()),
                c -> Quadratic.zero(layout.cells.get(c).dimension()));
        moments = hyperparameters.moments(model, Mapper.SERIAL);
        marginals = IntStream.range(0, cells.size())
                .mapToObj(c -> moments.of(c).orElseThrow(LostInRounding::new))
                .toList();
    }

    public MixedModel model() {
        return model;
    }

    public Moments moments() {
        return moments;
    }

    /** A Gaussian like the posterior of the hyperparameters. */
    public MultiNormal hyperparameters() {
        return hyperparameters.proposal();
    }

    /** That of each cell of the parameter map. */
    public List<MultiNormal> marginals() {
        return marginals.subList(0, dataCells);
    }

    /** The number of cells, with those of the prior's sites. */
    public int cells() {
        return cells.size();
    }

    /**
     * Prepares for other factors, which are raised to a power. The sites stay as a start. A rise of the power is left to the
     * passes, which take it in steps.
     *
     * @param sites the number of factors in each cell of the map
     */
    public void aimAt(IntUnaryOperator sites, double newPower) {
        double factor = Math.min(1, newPower / power);
        for (int c = 0; c < cells.size(); c++) {
            cells.get(c).reset(c < dataCells ? factor : 1, c < dataCells ? Math.max(1, sites.applyAsInt(c)) : 1);
        }
        power = newPower;
        cautious = false;
        if (factor < 1 && !refresh()) {
            beCautious();
        }
    }

    /** Starts from a Gaussian instead, if there is one cell and its eta is the unknowns. Its sites share the difference from the prior. */
    public void startAt(MultiNormal start) {
        if (dataCells > 1
                || layout.cells.get(0).rows().stream().anyMatch(Cell.Row::isPredictor)
                || layout.cells.get(0).dimension() != start.dimension()) {
            return;
        }
        double[] centre = start.mean();
        double[] zero = new double[centre.length];
        Quadratic prior =
                Quadratic.of(MultiNormal.independent(Vectors.add(layout.priorMean, -1, centre), layout.priorSd));
        for (int c = 1; c < cells.size(); c++) {
            cells.get(c).reset(0, 1);
        }
        cells.get(0).set(Quadratic.of(new MultiNormal(zero, start.root())).plus(-1, prior), centre);
        model = assemble(centre);
        moments = hyperparameters.moments(model, mapper);
        marginals = marginals(moments).orElseThrow(LostInRounding::new);
    }

    /** Evaluates the factors of those cells whose marginals have left their points, or of {@code all}. */
    public void renew(int[] block, CellFactors factors, boolean all) {
        List<Boolean> stale = inPieces(block.length, k -> {
            CellSites own = cells.get(block[k]);
            boolean moved = all || own.needsPoints(marginals.get(block[k]), dataCells);
            if (moved) {
                own.place(marginals.get(block[k]));
            }
            return moved;
        });
        int[] renewed = IntStream.range(0, block.length)
                .filter(stale::get)
                .map(k -> block[k])
                .toArray();
        int[] ofData = Arrays.stream(renewed).filter(c -> c < dataCells).toArray();
        double[][][] logs = factors.logs(ofData, points(ofData));
        IntStream.range(0, ofData.length).forEach(k -> cells.get(ofData[k]).setLogs(logs[k]));
        Arrays.stream(renewed)
                .filter(c -> c >= dataCells)
                .forEach(c -> cells.get(c)
                        .setLogs(priorSites.at(c - dataCells, cells.get(c).points())));
    }

    /** What became of a block: the share of its update that was taken, and the cells with a factor that is zero at all points. */
    public record Step(double alpha, int[] blind) {}

    /**
     * Algorithm 6 for the sites of these cells, against the same approximation. The step is halved until the marginals move
     * by no more than {@code reach}, as a mean divergence for each dimension. From the prior, that tempers the likelihood.
     */
    public Step update(int[] block, double alpha, double reach) {
        List<CellSites.Update> updates = inPieces(block.length, k -> update(block[k]));
        MixedModel change = assemble(block, updates);
        Optional<List<MultiNormal>> before = marginals(hyperparameters.momentsAtMean(model, mapper));
        double taken = alpha;
        while (taken > 1e-300
                && before.isPresent()
                && !(divergence(model.plus(taken, change), before.get()) <= reach)) {
            taken /= 2;
        }
        for (int k = 0; k < block.length; k++) {
            cells.get(block[k]).apply(updates.get(k), taken);
        }
        if (!refresh()) {
            for (int k = 0; k < block.length; k++) {
                cells.get(block[k]).apply(updates.get(k), -taken);
            }
            beCautious();
            return update(block, alpha, reach);
        }
        return new Step(
                taken,
                IntStream.range(0, block.length)
                        .filter(k -> updates.get(k).isBlind())
                        .map(k -> block[k])
                        .toArray());
    }

    /**
     * What each of several small changes of the log likelihood does to the answer.
     *
     * @param changes their values in each of these cells
     */
    public List<Influence> influences(int[] some, CellFactors changes) {
        inPieces(some.length, k -> {
            cells.get(some[k]).place(marginals.get(some[k]));
            return k;
        });
        double[][][] logs = changes.logs(some, points(some));
        Arrays.stream(some).forEach(c -> cells.get(c).forget());
        Moments before = hyperparameters.moments(model, mapper);
        double[] sd = before.sd(before.mean().length);
        return IntStream.range(0, logs[0].length)
                .mapToObj(v -> influence(some, k -> logs[k][v], before.mean(), sd))
                .toList();
    }

    private Influence influence(int[] some, IntFunction<double[]> change, double[] mean, double[] sd) {
        double small = 0.01;
        double[] levels = IntStream.range(0, some.length)
                .mapToDouble(k -> cells.get(some[k]).mean(marginals.get(some[k]), change.apply(k)))
                .toArray();
        List<CellSites.Update> responses = inPieces(
                some.length,
                k -> cells.get(some[k])
                        .response(
                                marginals.get(some[k]),
                                Arrays.stream(change.apply(k))
                                        .map(log -> small * (log - levels[k]))
                                        .toArray()));
        Moments after = hyperparameters.moments(model.plus(1, assemble(some, responses)), mapper);
        double[] spread = after.sd(sd.length);
        return new Influence(
                IntStream.range(0, sd.length)
                        .mapToDouble(j -> (after.mean()[j] - mean[j]) / sd[j] / small)
                        .toArray(),
                IntStream.range(0, sd.length)
                        .mapToDouble(j -> Math.log(spread[j] / sd[j]) / small)
                        .toArray(),
                Arrays.stream(levels).sum());
    }

    private double[][][] points(int[] some) {
        return inPieces(some.length, k -> cells.get(some[k]).points()).toArray(double[][][]::new);
    }

    private CellSites.Update update(int cell) {
        CellSites.Update update = cells.get(cell).update(marginals.get(cell), cell < dataCells ? power : 1);
        return cautious ? cells.get(cell).concave(update, marginals.get(cell)) : update;
    }

    private void beCautious() {
        cautious = true;
        inPieces(cells.size(), c -> {
            cells.get(c).makeConcave(marginals.get(c));
            return c;
        });
        refresh();
    }

    /** Takes in the sites, unless their sum is improper and caution can mend that. */
    private boolean refresh() {
        MixedModel next = assemble(moments.mean());
        Hyperparameters.Integral integral = hyperparameters.integrate(next, nearness(next), mapper);
        if (integral.moments().isImproper() && !cautious) {
            return false;
        }
        model = next;
        hyperparameters = integral.next();
        moments = integral.moments();
        marginals = marginals(moments).orElseThrow(LostInRounding::new);
        return true;
    }

    /** Whether a value of the unknowns is near their mean under the present hyperparameters. */
    private Predicate<double[]> nearness(MixedModel next) {
        if (layout.hyperparameters.length == 0) {
            return x -> true;
        }
        double[] centre = hyperparameters.givenMean(next).mean();
        List<ToDoubleFunction<double[]>> distances = Arrays.stream(Cuts.spread(cells.size(), SAMPLED_CELLS))
                .<ToDoubleFunction<double[]>>mapToObj(c -> {
                    Cell cell = layout.cells.get(c);
                    ToDoubleFunction<double[]> squares = cells.get(c)
                            .squaresFrom(new MultiNormal(
                                    cell.eta(centre), marginals.get(c).root()));
                    return x -> squares.applyAsDouble(cell.eta(x)) / Math.max(1, cell.dimension());
                })
                .toList();
        return x -> distances.stream()
                        .mapToDouble(distance -> distance.applyAsDouble(x))
                        .sum()
                <= distances.size();
    }

    private MixedModel assemble(double[] centre) {
        return new MixedModel(
                layout,
                centre,
                inPieces(
                        cells.size(),
                        c -> cells.get(c).total(layout.cells.get(c).eta(centre)))::get);
    }

    private MixedModel assemble(int[] block, List<CellSites.Update> updates) {
        @Nullable Quadratic[] changes = new Quadratic[cells.size()];
        inPieces(
                block.length,
                k -> changes[block[k]] = cells.get(block[k])
                        .about(
                                updates.get(k).changes(),
                                layout.cells.get(block[k]).eta(model.centre())));
        return new MixedModel(
                layout,
                model.centre(),
                c -> Objects.requireNonNullElseGet(
                        changes[c], () -> Quadratic.zero(layout.cells.get(c).dimension())));
    }

    /** The mean over the cells, for each dimension. Squares count the cells that move most for more. */
    private double divergence(MixedModel proposed, List<MultiNormal> before) {
        Moments after = hyperparameters.momentsAtMean(proposed, mapper);
        int[] some = Cuts.spread(cells.size(), SAMPLED_CELLS);
        return Math.sqrt(Arrays.stream(some)
                .mapToDouble(c -> after.of(c)
                        .map(own ->
                                Math.pow(cells.get(c).divergence(own, before.get(c)) / Math.max(1, own.dimension()), 2))
                        .orElse(Double.POSITIVE_INFINITY))
                .average()
                .orElse(0));
    }

    private Optional<List<MultiNormal>> marginals(Moments of) {
        List<Optional<MultiNormal>> found = inPieces(cells.size(), of::of);
        return found.stream().allMatch(Optional::isPresent)
                ? Optional.of(found.stream().map(Optional::orElseThrow).toList())
                : Optional.empty();
    }

    private <T> List<T> inPieces(int count, IntFunction<T> function) {
        return mapper.inPieces(count, CELLS_PER_PIECE, function);
    }
}
