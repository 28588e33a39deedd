package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.internal.learning.Anchor;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.learning.ParameterInputs;
import org.epabc.internal.learning.fresh.Bias;
import org.epabc.internal.learning.fresh.FreshDraws;
import org.epabc.internal.learning.fresh.FreshTest;
import org.epabc.internal.likelihood.learned.SharedLaw;
import org.epabc.internal.mixture.Mixture;
import org.epabc.internal.mixture.WeightedSample;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.parallel.Mapper;
import org.epabc.internal.random.Streams;

/**
 * Fresh draws from a posterior, in clusters of cells that each get an anchor.
 *
 * @param from the law that they were drawn from
 * @param axes for each anchor, the directions in which its scores are taken
 */
record Anchoring(
        ParameterLaw from, List<double[]> centres, int[] anchorOfCell, List<double[][]> axes, FreshDraws draws) {
    private static final int AXIS_POINTS = 128;

    /** The draws are made again when the posterior has moved from them by this many of the design's standard deviations. */
    private static final double MOVED = 0.5;

    static Anchoring of(
            Observations data,
            Simulations simulations,
            ParameterInputs inputs,
            ParameterLaw posterior,
            Design design,
            long count,
            long key) {
        RandomGenerator random = Streams.open(key);
        int[] chunks = data.chunksByCell(data.sites().simulated());
        double[][] points = posterior.centres().stream().map(inputs::unbounded).toArray(double[][]::new);
        ParameterLaw local = design.core().isMultimodal() ? design.core().each(Mixture::heaviest) : design.core();
        Function<int[], double[][]> spread = cells -> IntStream.range(0, AXIS_POINTS)
                .mapToObj(m -> inputs.unbounded(local.draw(cells[random.nextInt(cells.length)], random)))
                .toArray(double[][]::new);
        double[] scales = Vectors.sds(
                WeightedSample.of(spread.apply(IntStream.range(0, chunks.length).toArray()))
                        .moments()
                        .covariance());
        Arrays.setAll(scales, j -> scales[j] > 0 ? scales[j] : 1);
        List<double[]> centres = Anchor.centres(points, chunks, scales);
        int[] anchors =
                data.mapper().inPieces(points.length, 64, c -> Anchor.nearest(centres, points[c], scales)).stream()
                        .mapToInt(a -> a)
                        .toArray();
        Map<Integer, List<Integer>> cellsOf =
                IntStream.range(0, anchors.length).boxed().collect(Collectors.groupingBy(c -> anchors[c]));
        List<double[][]> axes = IntStream.range(0, centres.size())
                .mapToObj(a -> Bias.axes(spread.apply(cellsOf.getOrDefault(a, List.of(0)).stream()
                        .mapToInt(c -> c)
                        .toArray())))
                .toList();
        List<Simulations.Drawn> drawn = simulations.fresh(posterior::draw, count, key);
        return new Anchoring(
                posterior,
                centres,
                anchors,
                axes,
                pieces(data, drawn, chunk -> anchors[data.sites().cell(chunk)]));
    }

    static FreshDraws pieces(Observations data, List<Simulations.Drawn> drawn, IntUnaryOperator anchorOfChunk) {
        return new FreshDraws(IntStream.range(0, drawn.size())
                .boxed()
                .flatMap(k -> {
                    SharedLaw law = data.laws().get(k);
                    int[] chunks = drawn.get(k).chunks();
                    return FreshDraws.cut(
                            k,
                            law.width(),
                            law.conditions(),
                            drawn.get(k).draws(),
                            Arrays.stream(chunks).map(anchorOfChunk).toArray(),
                            Arrays.stream(chunks).map(law::unit).toArray())
                            .stream();
                })
                .toList());
    }

    /** An ensemble with each member's bias cancelled, and the error in the posterior's widths that this leaves. */
    record Shifted(Observations.Learned learned, double errorOfWidths) {}

    Shifted correct(Ensemble raw, int chunks, Mapper mapper) {
        // One shift cannot serve several modes. The bias is then left, and shows in the members' spread.
        List<Optional<Bias>> biases =
                FreshTest.biases(raw, from.isMultimodal() ? new FreshDraws(List.of()) : draws, axes, mapper);
        List<Anchor> anchors = IntStream.range(0, centres.size())
                .mapToObj(a -> biases.get(a)
                        .map(bias -> bias.anchor(centres.get(a)))
                        .orElseGet(() -> new Anchor(
                                centres.get(a),
                                new double[raw.members()][raw.parameters().dimension()],
                                0)))
                .toList();
        // Over several cells, theta varies for other reasons than the posterior's width.
        return new Shifted(
                new Observations.Learned(raw.with(anchors), raw.members(), cell -> anchorOfCell[cell]),
                biases.get(0)
                        .filter(bias -> anchorOfCell.length == 1)
                        .map(bias -> bias.errorOfWidths(chunks))
                        .orElse(0.0));
    }

    boolean isLeftBy(ParameterLaw posterior, Design design) {
        double squares = Arrays.stream(Cuts.spread(from.mixtures().size(), 256))
                .mapToDouble(k -> {
                    MultiNormal around = new MultiNormal(
                            from.mixtures().get(k).moments().mean(),
                            design.core().mixtures().get(k).moments().root());
                    return around.squares(posterior.mixtures().get(k).moments().mean(), new double[around.dimension()])
                            / Math.max(1, around.dimension());
                })
                .average()
                .orElseThrow();
        return squares > MOVED * MOVED;
    }
}
