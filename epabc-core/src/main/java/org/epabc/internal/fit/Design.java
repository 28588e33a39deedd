package org.epabc.internal.fit;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.internal.mixture.Mixture;
import org.epabc.internal.numerics.LostInRounding;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.SmallMatrices;
import org.epabc.internal.random.Streams;

/** Where simulations are made: a law with wider tails added. Its window holds nearly all of them. Immutable. */
final class Design implements Window {
    private static final double WIDE_SHARE = 0.15;
    private static final int POINTS = 512;

    /** The normal scores of the shares of the wide tails beyond the window, and of the core beyond the fringe. */
    private static final double WINDOW = 2.25;

    private static final double FRINGE = 2.5;

    /** A posterior with more of its mass than this in the fringe leans on the window. */
    private static final double MOST_IN_FRINGE = 0.1;

    /** So does one whose root mean square along some direction is more than this, in the design's standard deviations. */
    private static final double REACH = 2;

    /** Of many cells, so few may lie beyond that reach. */
    private static final double STRAY_CELLS = 0.02;

    /** Draws whose standard deviation spans fewer doubles than this show steps of rounding where there should be a slope. */
    private static final double FEWEST_ULPS = 100;

    private final ParameterLaw core;
    private final ParameterLaw law;

    /** @throws LostInRounding if the law is too narrow to simulate from */
    Design(ParameterLaw core) {
        this.core = core;
        law = core.each(own -> own.with(WIDE_SHARE, own.widened(widening(own))));
        for (Mixture own : core.mixtures()) {
            MultiNormal moments = own.moments();
            if (IntStream.range(0, own.dimension())
                    .anyMatch(j -> moments.root()[j][j] < FEWEST_ULPS * Math.ulp(moments.mean()[j]))) {
                throw new LostInRounding();
            }
        }
    }

    ParameterLaw core() {
        return core;
    }

    ParameterLaw law() {
        return law;
    }

    @Override
    public boolean contains(double[] unknowns) {
        return !core.isJoint() || isInside(core.mixtures().get(0), unknowns);
    }

    @Override
    public double excess(int cell, double[] eta) {
        Mixture own = core.mixtures().get(cell);
        return Math.max(0, Math.sqrt(own.squaredDistance(eta)) - Math.sqrt(squaredRadius(own)));
    }

    @Override
    public boolean covers(ParameterLaw posterior) {
        if (posterior.mean(law, (own, design) -> reaches(design, own) ? 0 : 1) > STRAY_CELLS) {
            return false;
        }
        if (!core.isJoint()) {
            return IntStream.range(0, core.mixtures().size())
                    .allMatch(c -> isInside(
                            core.mixtures().get(c),
                            posterior.mixtures().get(c).moments().mean()));
        }
        return inFringe(posterior) <= MOST_IN_FRINGE;
    }

    /** The design for a law that was sought within this window. One that is piled against the edge shows only the way to go. */
    Design movedTo(ParameterLaw found) {
        if (!core.isJoint() || inFringe(found) < 1 - MOST_IN_FRINGE) {
            return new Design(found);
        }
        return new Design(core.each(own -> own.widened(2)).centredOn(found));
    }

    private double inFringe(ParameterLaw posterior) {
        Mixture own = core.mixtures().get(0);
        RandomGenerator random = Streams.open(0);
        double fringe = chiSquared(own.dimension(), FRINGE);
        return (double) IntStream.range(0, POINTS)
                        .filter(m ->
                                own.squaredDistance(posterior.mixtures().get(0).draw(random)) > fringe)
                        .count()
                / POINTS;
    }

    private static boolean isInside(Mixture own, double[] point) {
        return own.squaredDistance(point) <= squaredRadius(own);
    }

    private static double squaredRadius(Mixture own) {
        return widening(own) * chiSquared(own.dimension(), WINDOW);
    }

    /**
     * With many parameters the fringe is far out, and a narrow posterior can lie short of it along one direction where hardly
     * a draw was made. All members then extrapolate alike.
     */
    private static boolean reaches(MultiNormal design, MultiNormal posterior) {
        double[] offset = design.standardise(posterior.mean());
        double[][] slack = new MultiNormal(
                        offset, SmallMatrices.times(SmallMatrices.invertLower(design.root()), posterior.root()))
                .covariance();
        for (int i = 0; i < offset.length; i++) {
            for (int j = 0; j <= i; j++) {
                slack[i][j] = (i == j ? REACH * REACH : 0) - slack[i][j] - offset[i] * offset[j];
            }
        }
        return SmallMatrices.cholesky(slack).isPresent();
    }

    private static double widening(Mixture own) {
        return 1 + 2 * Math.sqrt(2.0 / Math.max(1, own.dimension()));
    }

    /** Wilson and Hilferty's quantile, at a normal score. */
    private static double chiSquared(int degrees, double score) {
        double variance = 2.0 / (9 * Math.max(1, degrees));
        return degrees * Math.pow(1 - variance + score * Math.sqrt(variance), 3);
    }
}
