package org.epabc.internal.likelihood.learned.density;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.internal.likelihood.ChunkDensities;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.structure.Structure;
import org.epabc.internal.tasks.Cuts;
import org.epabc.internal.tasks.TaskRunner;

/** The learned densities of the observed chunks. Its log density is the mean of its members' logs. Immutable. */
public final class Ensemble implements ChunkDensities {
    /** One piece of work evaluates about this many rows, at no more than so many points. */
    private static final int ROWS = 4096;

    private static final int POINTS = 128;

    /** A value costs about this share of a row. */
    private static final double VALUE_COST = 0.05;

    private final TaskRunner runner;
    private final List<LearnedLaw> laws;
    private final List<Observed> observed = new ArrayList<>();
    private final Map<List<Integer>, List<Observed>> byPlace;

    /** A unit's observed summaries, which count with this weight in a sum. */
    private record Observed(LearnedLaw law, SharedLaw.Unit unit, Coding.Coded coded, double weight) {
        double cost() {
            return Arrays.stream(coded.rows())
                    .mapToDouble(rows -> rows.length + VALUE_COST * coded.size())
                    .sum();
        }
    }

    /** Takes the log densities of one unit's sites, for one member at one point. */
    private interface Sink {
        void accept(Observed unit, int member, int point, double[] logs);
    }

    public Ensemble(TaskRunner runner, List<LearnedLaw> laws) {
        this.runner = runner;
        this.laws = laws;
        for (LearnedLaw law : laws) {
            for (SharedLaw.Unit unit : law.law().units()) {
                observed.add(new Observed(law, unit, law.coding().code(unit.label(), unit.observed()), 1));
            }
        }
        byPlace = observed.stream()
                .collect(Collectors.groupingBy(
                        each -> List.of(each.unit().group(), each.unit().cell())));
    }

    public List<LearnedLaw> laws() {
        return laws;
    }

    public int members() {
        return laws.get(0).size();
    }

    /** The sites whose observed summary the simulator cannot give. */
    public int[] impossible() {
        return observed.stream()
                .flatMapToInt(each -> IntStream.range(0, each.coded().size())
                        .filter(k -> each.coded().constants()[k] == Double.NEGATIVE_INFINITY)
                        .map(k -> each.unit().sites()[k]))
                .sorted()
                .toArray();
    }

    /** What the log likelihood has beside the learned parts. */
    public double logConstant() {
        return observed.stream()
                .flatMapToDouble(each -> Arrays.stream(each.coded().constants()))
                .sum();
    }

    @Override
    public double[] logLikelihood(int group, int cell, double[][] thetas) {
        double[] shares = new double[members()];
        Arrays.fill(shares, 1.0 / shares.length);
        return weighted(shares, site -> true).logLikelihood(group, cell, thetas);
    }

    /** The sum of the first members' logs with these weights, over the wanted sites. */
    public ChunkDensities weighted(double[] weights, IntPredicate wanted) {
        return (group, cell, thetas) -> {
            double[] sums = new double[thetas.length];
            forPlace(group, cell, thetas, weights.length, wanted, (unit, member, point, logs) -> {
                for (int k = 0; k < logs.length; k++) {
                    sums[point] += wanted.test(unit.unit().sites()[k]) ? weights[member] * logs[k] : 0;
                }
            });
            return sums;
        };
    }

    private void forPlace(int group, int cell, double[][] thetas, int members, IntPredicate wanted, Sink sink) {
        List<Observed> units = byPlace.getOrDefault(List.of(group, cell), List.of()).stream()
                .filter(each -> Arrays.stream(each.unit().sites()).anyMatch(wanted))
                .toList();
        pieces(units, thetas.length).forEach(piece -> evaluate(piece, members, unused -> thetas, sink));
    }

    /** The log likelihood at points of the working scale, for each of the first members, from about so many units. */
    public double[][] byMember(double[][] points, int members, int mostUnits) {
        double[][] sums = new double[members][points.length];
        forPieces(sample(mostUnits), points, (piece, from, some) -> {
            double[][] own = new double[members][some.length];
            evaluate(
                    piece,
                    members,
                    cell -> thetas(cell, some),
                    (unit, member, point, logs) -> own[member][point] += unit.weight() * sum(logs));
            return () -> {
                for (int member = 0; member < members; member++) {
                    for (int m = 0; m < some.length; m++) {
                        sums[member][from + m] += own[member][m];
                    }
                }
            };
        });
        return sums;
    }

    /** The log density of each wanted site at points of the working scale. The other sites have none. */
    public double[][] bySite(double[][] points, IntPredicate wanted) {
        double[][] table = new double[runner.worker().sites().simulated()][];
        Arrays.setAll(table, site -> new double[wanted.test(site) ? points.length : 0]);
        List<Observed> units = observed.stream()
                .filter(each -> Arrays.stream(each.unit().sites()).anyMatch(wanted))
                .toList();
        forPieces(units, points, (piece, from, some) -> {
            evaluate(piece, members(), cell -> thetas(cell, some), (unit, member, point, logs) -> {
                for (int k = 0; k < logs.length; k++) {
                    double[] row = table[unit.unit().sites()[k]];
                    if (row.length > 0) {
                        row[from + point] += logs[k] / members();
                    }
                }
            });
            return () -> {};
        });
        return table;
    }

    /** Works on some units at the points from {@code from} on, and returns what is left to do in order. */
    private interface Work {
        Runnable run(List<Observed> piece, int from, double[][] points);
    }

    private void forPieces(List<Observed> units, double[][] points, Work work) {
        List<List<Observed>> pieces = pieces(units, Math.min(POINTS, points.length));
        int stretches = (points.length + POINTS - 1) / POINTS;
        Cuts.cut(pieces.size() * stretches, 256, (first, last) -> {
            if (runner.budget().isOutOfTime()) {
                throw new BudgetSpent();
            }
            runner.map(last - first, k -> {
                        int from = (first + k) % stretches * POINTS;
                        double[][] some = Arrays.copyOfRange(points, from, Math.min(points.length, from + POINTS));
                        return work.run(pieces.get((first + k) / stretches), from, some);
                    })
                    .forEach(Runnable::run);
        });
    }

    /** Runs of units with one law and one cell. */
    private static List<List<Observed>> pieces(List<Observed> units, int points) {
        List<List<Observed>> pieces = new ArrayList<>();
        Map<List<Object>, List<Observed>> alike = units.stream()
                .collect(Collectors.groupingBy(
                        each -> List.of(each.law().law(), each.unit().cell()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        for (List<Observed> some : alike.values()) {
            double cost = Double.POSITIVE_INFINITY;
            for (Observed unit : some) {
                if (cost * points >= ROWS) {
                    pieces.add(new ArrayList<>());
                    cost = 0;
                }
                pieces.get(pieces.size() - 1).add(unit);
                cost += unit.cost();
            }
        }
        return pieces;
    }

    private static void evaluate(List<Observed> piece, int members, IntFunction<double[][]> thetas, Sink sink) {
        LearnedLaw law = piece.get(0).law();
        int cell = piece.get(0).unit().cell();
        double[][] free = Arrays.stream(thetas.apply(cell))
                .map(law.parameters()::unbounded)
                .toArray(double[][]::new);
        List<Coding.Coded> coded = new ArrayList<>(piece.size() * free.length);
        piece.forEach(unit -> coded.addAll(Collections.nCopies(free.length, unit.coded())));
        for (int member = 0; member < members; member++) {
            double[][] inputs = new double[free.length][];
            for (int m = 0; m < free.length; m++) {
                inputs[m] = law.inputs(member, cell, free[m]);
            }
            double[][] logs = law.logDensities(member, coded, c -> inputs[c % inputs.length]);
            for (int c = 0; c < logs.length; c++) {
                sink.accept(piece.get(c / free.length), member, c % free.length, logs[c]);
            }
        }
    }

    /** Every large unit, and an even spread of the others with the weight of them all. */
    private List<Observed> sample(int mostUnits) {
        if (observed.size() <= mostUnits) {
            return observed;
        }
        double large = (double) runner.worker().sites().simulated() / mostUnits;
        Map<Boolean, List<Observed>> bySize = observed.stream()
                .collect(Collectors.partitioningBy(each -> each.coded().size() > large));
        List<Observed> small = bySize.getOrDefault(false, List.of());
        List<Observed> taken = Arrays.stream(Sites.spread(small.size(), mostUnits))
                .mapToObj(small::get)
                .toList();
        double weight = (double) sites(small) / sites(taken);
        return Stream.concat(
                        bySize.getOrDefault(true, List.of()).stream(),
                        taken.stream().map(each -> new Observed(each.law(), each.unit(), each.coded(), weight)))
                .toList();
    }

    private static int sites(List<Observed> units) {
        return units.stream().mapToInt(each -> each.coded().size()).sum();
    }

    private double[][] thetas(int cell, double[][] points) {
        Structure structure = runner.worker().sites().structure();
        return Arrays.stream(points).map(point -> structure.theta(cell, point)).toArray(double[][]::new);
    }

    private static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }
}
