package org.epabc.internal.hybrid;

import org.epabc.api.ExponentialFamily;
import org.epabc.api.SiteUpdater;

/** When proposal points are replaced, and how many come next. */
public final class PointsPolicy {
    private static final double LEAST_FITNESS = 0.4;

    /** Before much more is spent on a proposal, it has to be better than merely usable. */
    private static final double FITNESS_TO_INVEST = 0.75;

    /** A replaced proposal only helps the current one, so less is asked of it. */
    private static final double USABLE = 0.25;

    private static final double BIG_STEP = 1.3;
    private static final double POINTS_AT_UNIT_ERROR = 10;
    private static final int FORGIVEN = 4;
    private static final int POINTS_PER_STATISTIC = 48;

    /** Bounds the table of sites by points, and that of statistics by points. */
    private static final long MOST_CELLS = 1L << 24;

    private static final int MOST_POINTS = 1 << 17;

    /** Spare points are cheap while each has this many draws to bear its set-up, and the table stays this small. */
    private static final int DRAWS_AT_SPARE = 24;

    private static final long CHEAP_CELLS = 1L << 20;
    private static final int SPARE = 4;

    private final int least;
    private final int most;
    private final long cheap;
    private boolean fromRoughPass = true;
    private double lastError = Double.POSITIVE_INFINITY;

    public PointsPolicy(ExponentialFamily family, int sites, int fewestPoints) {
        least = Integer.highestOneBit(2 * Math.max(fewestPoints, POINTS_PER_STATISTIC * family.size()) - 1);
        long room = Math.min(MOST_POINTS, MOST_CELLS / Math.max(sites, family.size()));
        most = Math.max(least, Integer.highestOneBit((int) room));
        cheap = Math.min(most, CHEAP_CELLS / Math.max(sites, family.size()));
    }

    public int points(SiteUpdater.Request request) {
        return ProposalPoints.sizeFor(needed(request));
    }

    /**
     * The size of a proposal whose simulators will each make at least {@code draws}. It has points to spare where they are
     * cheap, because later stages keep it, and a proposal that is outgrown late takes most of the run's simulations with it.
     */
    public int points(SiteUpdater.Request request, double draws) {
        double useful = 2 * SPARE * POINTS_AT_UNIT_ERROR / (request.error() * request.error());
        double spare = Math.min(useful, Math.min((double) cheap, draws / DRAWS_AT_SPARE));
        return ProposalPoints.sizeFor(Math.max(needed(request), Integer.highestOneBit((int) spare)));
    }

    private int needed(SiteUpdater.Request request) {
        int points = request.isRough() ? least : 2 * least;
        // The points have an error of their own, which has to stay below that of the simulations.
        while (points < most && points < POINTS_AT_UNIT_ERROR / (request.error() * request.error())) {
            points *= 2;
        }
        return Math.min(most, points);
    }

    /** Whether the draws of a proposal that was replaced may still count. */
    public static boolean isUsable(ProposalPoints proposal, SiteUpdater.Request request) {
        return proposal.fitness(request.global()) >= USABLE;
    }

    /** With {@code last}, no other proposal can be paid for, so this one is kept for as long as it is usable. */
    public boolean keeps(ProposalPoints proposal, SiteUpdater.Request request, boolean last) {
        if (last) {
            return proposal.fitness(request.global()) >= LEAST_FITNESS;
        }
        boolean investing = request.error() * BIG_STEP < lastError;
        lastError = request.error();
        // On a small step most of the simulations are in the proposal already, so being somewhat too small is forgiven.
        int fewest = points(request) / (investing || fromRoughPass ? 1 : FORGIVEN);
        fromRoughPass = request.isRough();
        return proposal.size() >= fewest
                && proposal.fitness(request.global()) >= (investing ? FITNESS_TO_INVEST : LEAST_FITNESS);
    }
}
