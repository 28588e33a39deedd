package org.epabc.internal.likelihood.learned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Emulator;
import org.epabc.api.Model;
import org.epabc.api.Range;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.learning.Evaluator;
import org.epabc.internal.learning.ParameterInputs;
import org.epabc.internal.learning.TrainedLaw;
import org.epabc.internal.learning.coding.Coding;
import org.epabc.internal.learning.coding.Part;
import org.epabc.internal.learning.fresh.FreshDraws;
import org.epabc.internal.parallel.Cuts;

/** For the report: the learned density of each component, averaged over chunks and the posterior, beside histograms. */
public final class DensityPlots {
    private static final int BINS = 32;
    private static final int NUMBERS = 1 << 14;
    private static final int MOST_ROWS = 512;
    private static final int MOST_PLOTS = 4;

    private final Ensemble ensemble;
    private final TrainedLaw law;
    private final List<Coding.Coded> fresh = new ArrayList<>();
    private final List<double[]> thetas = new ArrayList<>();
    private final List<Coding.Coded> observed;

    private DensityPlots(Ensemble ensemble, int index, SharedLaw data, FreshDraws draws) {
        this.ensemble = ensemble;
        law = ensemble.laws().get(index);
        draws.pieces().stream().filter(piece -> piece.law() == index).forEach(piece -> {
            fresh.addAll(piece.coded(ensemble));
            thetas.addAll(Arrays.asList(piece.thetas()));
        });
        observed = data.byUnit(data.chunks()).stream()
                .map(run -> law.code(data.conditions().get(data.label(run[0])), data.observed(run)))
                .toList();
    }

    public static List<Model.Curve> of(Ensemble ensemble, List<SharedLaw> laws, FreshDraws all) {
        FreshDraws some = all.atMost(NUMBERS);
        return IntStream.range(0, laws.size())
                .filter(k -> !laws.get(k).isSeries())
                .mapToObj(k -> new DensityPlots(ensemble, k, laws.get(k), some))
                .flatMap(DensityPlots::plots)
                .toList();
    }

    private Stream<Model.Curve> plots() {
        List<Part> parts = law.coding().parts();
        return IntStream.range(0, parts.size())
                .filter(p -> parts.get(p).kind() != Emulator.Kind.CATEGORY)
                .limit(MOST_PLOTS)
                .boxed()
                .flatMap(this::plots);
    }

    private Stream<Model.Curve> plots(int p) {
        Part part = law.coding().parts().get(p);
        double[] simulated = values(fresh, p);
        double[] seen = values(observed, p);
        if (simulated.length == 0 || seen.length == 0) {
            return Stream.empty();
        }
        boolean whole = part.kind() == Emulator.Kind.WHOLE;
        double low = simulated[(int) (0.005 * simulated.length)];
        double exact = (simulated[(int) (0.995 * simulated.length)] - low) / BINS;
        double width = whole ? Math.max(1, Math.ceil(exact)) : exact;
        // A bin holds the values above one edge, up to and with the next.
        double[] edges = IntStream.rangeClosed(0, whole ? (int) (exact * BINS / width) + 1 : BINS)
                .mapToDouble(k -> low + k * width - (whole ? 1 : 0))
                .toArray();
        double[][] cdfs = cdfs(p, edges);
        double[][] fitted = new double[edges.length - 1][];
        Arrays.setAll(fitted, k -> {
            DoubleSummaryStatistics members = Arrays.stream(cdfs)
                    .mapToDouble(cdf -> (cdf[k + 1] - cdf[k]) / width)
                    .summaryStatistics();
            return new double[] {
                part.value(edges[k] + (width + (whole ? 1 : 0)) / 2),
                members.getMin(),
                members.getAverage(),
                members.getMax()
            };
        });
        String name = law.coding().describe(p);
        return Stream.of(
                new Model.Curve(
                        "Learned density and fresh simulations",
                        name,
                        "density",
                        histogram(simulated, edges, fitted),
                        fitted),
                new Model.Curve(
                        "Learned density and the observed chunks",
                        name,
                        "density",
                        histogram(seen, edges, fitted),
                        fitted));
    }

    /** Sorted. */
    private static double[] values(List<Coding.Coded> coded, int part) {
        double[] values = coded.stream()
                .flatMap(some -> Arrays.stream(some.rows()[part]))
                .flatMapToDouble(row -> Arrays.stream(row.values()))
                .toArray();
        Arrays.sort(values);
        return values;
    }

    /** Each member's cdf at the edges, averaged over the draws. */
    private double[][] cdfs(int p, double[] edges) {
        Range support = law.coding().parts().get(p).support();
        int[] inside = IntStream.range(0, edges.length)
                .filter(k -> support.contains(edges[k]))
                .toArray();
        double[] values = Arrays.stream(inside).mapToDouble(k -> edges[k]).toArray();
        List<int[]> rows = new ArrayList<>();
        for (int m = 0; m < fresh.size(); m++) {
            for (int r = 0; r < fresh.get(m).rows()[p].length; r++) {
                rows.addAll(Collections.nCopies(fresh.get(m).rows()[p][r].values().length, new int[] {m, r}));
            }
        }
        int[] chosen = Cuts.spread(rows.size(), MOST_ROWS);
        ParameterInputs.Points points = ensemble.at(thetas.toArray(double[][]::new), Ensemble.NO_ANCHOR, law.members());
        double[][] sums = new double[law.members()][edges.length];
        law.evaluate(
                true,
                evaluator -> Arrays.stream(chosen).mapToObj(rows::get).forEach(place -> {
                    Coding.Coded own = fresh.get(place[0]);
                    Coding.Row[][] atEdges = own.rows().clone();
                    atEdges[p] = new Coding.Row[] {new Coding.Row(own.rows()[p][place[1]].earlier(), values, inside)};
                    evaluator.add(
                            p,
                            new Evaluator.Target(
                                    new Coding.Coded(own.label(), own.features(), atEdges, edges),
                                    points,
                                    place[0],
                                    1,
                                    sums,
                                    0));
                }));
        for (double[] own : sums) {
            Arrays.setAll(own, k -> edges[k] >= support.high() ? 1 : own[k] / chosen.length);
        }
        return sums;
    }

    private static double[][] histogram(double[] sorted, double[] edges, double[][] fitted) {
        int[] upTo = new int[edges.length];
        for (int k = 0, at = 0; k < edges.length; k++) {
            while (at < sorted.length && sorted[at] <= edges[k]) {
                at++;
            }
            upTo[k] = at;
        }
        double[][] points = new double[fitted.length][];
        Arrays.setAll(points, k ->
                new double[] {fitted[k][0], (upTo[k + 1] - upTo[k]) / (sorted.length * (edges[k + 1] - edges[k]))});
        return points;
    }
}
