package org.epabc.internal.likelihood.learned.fresh;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Emulator;
import org.epabc.api.Model;
import org.epabc.internal.likelihood.Score;
import org.epabc.internal.likelihood.learned.density.Coding;
import org.epabc.internal.likelihood.learned.density.LearnedLaw;
import org.epabc.internal.likelihood.learned.density.Part;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.numerics.Vectors;

/** For the report: the learned density of each component, averaged over sites and the posterior, beside histograms. */
public final class DensityPlots {
    private static final int BINS = 32;
    private static final int POINTS = 512;
    private static final int MOST_PLOTS = 4;

    private DensityPlots() {}

    public static List<Model.Curve> of(FreshDraws all) {
        FreshDraws fresh = all.first(POINTS);
        List<Part> parts = fresh.law().coding().parts();
        return IntStream.range(0, parts.size())
                .filter(p -> parts.get(p).kind() != Emulator.Kind.CATEGORY)
                .limit(MOST_PLOTS)
                .boxed()
                .flatMap(p -> plots(fresh, p))
                .toList();
    }

    private static Stream<Model.Curve> plots(FreshDraws fresh, int p) {
        LearnedLaw law = fresh.law();
        Part part = law.coding().parts().get(p);
        double[] simulated = values(fresh.map(FreshDraws.Piece::coded).stream().flatMap(List::stream), p);
        double[] observed =
                values(law.law().units().stream().map(unit -> law.coding().code(unit.label(), unit.observed())), p);
        if (simulated.length == 0 || observed.length == 0) {
            return Stream.empty();
        }
        boolean whole = part.kind() == Emulator.Kind.WHOLE;
        double low = Spread.quantile(simulated, 0.005);
        double exact = (Spread.quantile(simulated, 0.995) - low) / BINS;
        double width = whole ? Math.max(1, Math.ceil(exact)) : exact;
        // A bin holds the values above one edge, up to and with the next.
        double[] edges = IntStream.rangeClosed(0, whole ? (int) (exact * BINS / width) + 1 : BINS)
                .mapToDouble(k -> low + k * width - (whole ? 1 : 0))
                .toArray();
        DoubleUnaryOperator centre =
                edge -> whole ? part.origin() + part.step() * (edge + (width + 1) / 2) : edge + width / 2;
        double[][] cdfs = cdfs(fresh, p, edges);
        double[][] fitted = new double[edges.length - 1][];
        Arrays.setAll(fitted, k -> {
            DoubleSummaryStatistics members = Arrays.stream(cdfs)
                    .mapToDouble(cdf -> (cdf[k + 1] - cdf[k]) / width)
                    .summaryStatistics();
            return new double[] {
                centre.applyAsDouble(edges[k]), members.getMin(), members.getAverage(), members.getMax()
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
                        histogram(observed, edges, fitted),
                        fitted));
    }

    private static double[] values(Stream<Coding.Coded> coded, int part) {
        return coded.flatMap(some -> Arrays.stream(some.rows()[part]))
                .flatMapToDouble(row -> Arrays.stream(row.values()))
                .toArray();
    }

    /** Each member's cdf at the edges, averaged over the draws. */
    private static double[][] cdfs(FreshDraws fresh, int p, double[] edges) {
        LearnedLaw law = fresh.law();
        double[] inside = Arrays.stream(edges)
                .filter(law.coding().parts().get(p).support()::contains)
                .toArray();
        List<double[][]> pieces = fresh.map(piece -> {
            List<Coding.Coded> atEdges = piece.coded().stream()
                    .map(coded -> withValues(coded, p, inside))
                    .toList();
            int[] counts = piece.coded().stream()
                    .flatMap(coded -> Arrays.stream(coded.rows()[p]))
                    .mapToInt(row -> row.values().length)
                    .toArray();
            double[][] sums = new double[law.size()][edges.length + 1];
            for (int member = 0; member < sums.length; member++) {
                double[][] own = law.evaluate(member, p, atEdges, piece.inputs(member), true);
                for (int m = 0; m < own.length; m++) {
                    sums[member][edges.length] += counts[m];
                    for (int k = 0; k < inside.length; k++) {
                        sums[member][edges.length - inside.length + k] += counts[m] * own[m][k];
                    }
                }
            }
            return sums;
        });
        return IntStream.range(0, law.size())
                .mapToObj(member ->
                        Score.sum(pieces.stream().map(sums -> sums[member]).toList()))
                .map(sums -> Vectors.scale(sums, 1 / sums[edges.length]))
                .toArray(double[][]::new);
    }

    private static Coding.Coded withValues(Coding.Coded coded, int part, double[] values) {
        Coding.Row[][] rows = coded.rows().clone();
        rows[part] = Arrays.stream(rows[part])
                .map(row -> new Coding.Row(row.earlier(), values, row.summaries()))
                .toArray(Coding.Row[]::new);
        return new Coding.Coded(coded.label(), rows, coded.constants());
    }

    private static double[][] histogram(double[] values, double[] edges, double[][] fitted) {
        double[][] points = new double[fitted.length][];
        Arrays.setAll(points, k -> {
            long count = Arrays.stream(values)
                    .filter(y -> y > edges[k] && y <= edges[k + 1])
                    .count();
            return new double[] {fitted[k][0], count / (values.length * (edges[k + 1] - edges[k]))};
        });
        return points;
    }
}
