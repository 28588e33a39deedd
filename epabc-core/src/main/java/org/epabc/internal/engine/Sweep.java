package org.epabc.internal.engine;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.SiteUpdater;
import org.epabc.api.SiteUpdater.Estimate;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.simulation.Dispatcher;

/** One pass of Algorithm 5, of which Algorithms 3 and 4 are the extremes, with the fractional updates of Algorithm 6. */
final class Sweep {
    /** The noise, in standard deviations, that one guarded block may add. Later passes would have to undo more. */
    private static final double LOUDEST = 0.3;

    private static final double LEAST_STEADY = 0.05;

    private final Dispatcher dispatcher;
    private final Approximation q;
    private final Hybrids hybrids;
    private final History history;
    private final ExponentialFamily family;

    private final SiteUpdater.Acceptance[] acceptance;
    private final BitSet putOff = new BitSet();
    private Noise noise;
    private double excursion;
    private double alphaSum;
    private int updates;
    private int shortened;
    private boolean partial;

    Sweep(Dispatcher dispatcher, Approximation q, Hybrids hybrids, History history) {
        this.dispatcher = dispatcher;
        this.q = q;
        this.hybrids = hybrids;
        this.history = history;
        family = q.family();
        noise = Noise.of(family, List.of());
        acceptance = new SiteUpdater.Acceptance[q.sites()];
        Arrays.fill(acceptance, SiteUpdater.Acceptance.NONE);
        Arrays.stream(hybrids.active()).forEach(putOff::set);
    }

    /** With {@code guarded}, a block is also kept from carrying the approximation beyond what its estimates know. */
    Pass run(List<int[]> blocks, Aim aim, double alpha, boolean guarded) {
        Approximation before = q.copy();
        long used = dispatcher.budget().used();
        for (int[] block : blocks) {
            if (dispatcher.budget().isOutOfTime()) {
                break;
            }
            List<Estimate> estimates = hybrids.estimate(block, aim);
            double[] change = collect(block, estimates);
            Noise blockNoise = Noise.of(family, estimates);
            noise = noise.mix(1, 1, blockNoise);
            double steady = guarded ? Math.max(LEAST_STEADY, LOUDEST / blockNoise.relative(q.global())) : 1;
            double fraction = shorten(change, Math.min(alpha, steady), guarded, block.length);
            q.update(block, estimates, fraction, change);
            excursion = Math.max(excursion, q.shiftFrom(before));
            alphaSum += fraction * block.length;
            updates += block.length;
            history.step(q, block.length, dispatcher.budget().used());
        }
        return close(before, dispatcher.budget().used() - used);
    }

    /** Notes what each estimate says of itself, and returns the sum of the changes. */
    private double[] collect(int[] block, List<Estimate> estimates) {
        double[] change = new double[family.size()];
        for (int k = 0; k < block.length; k++) {
            Estimate estimate = estimates.get(k);
            acceptance[block[k]] = estimate.acceptance();
            if (!estimate.isPutOff()) {
                putOff.clear(block[k]);
                partial |= estimate.isPartial();
                change = Vectors.add(change, 1, estimate.change());
            }
        }
        return change;
    }

    /** Halves the step until the approximation stays proper and, if guarded, near. It ends, at 0 if need be. */
    private double shorten(double[] change, double alpha, boolean guarded, int sites) {
        double fraction = alpha;
        while (!family.isProper(Vectors.add(q.global(), fraction, change))) {
            fraction /= 2;
        }
        shortened += fraction < alpha ? sites : 0;
        double reach = 1.5 + 0.5 * family.dimension();
        while (guarded && fraction > 0 && divergence(Vectors.add(q.global(), fraction, change)) > reach) {
            fraction /= 2;
        }
        return fraction;
    }

    /** The Kullback-Leibler divergence of the present approximation from a proposed one. */
    private double divergence(double[] proposed) {
        return Vectors.dot(Vectors.add(proposed, -1, q.global()), family.toMoments(proposed))
                - family.logPartition(proposed)
                + family.logPartition(q.global());
    }

    private Pass close(Approximation before, long simulations) {
        double alpha = updates == 0 ? 1 : Math.max(Double.MIN_NORMAL, alphaSum / updates);
        double surprise = before.noise().mix(-1, 1, noise).relative(q.global());
        if (putOff.cardinality() < hybrids.active().length) {
            // Iterating on kept simulations takes on their whole error. Independent passes are averaged by the damping.
            q.setNoise(
                    hybrids.recycles() || !before.noise().isKnown()
                            ? noise
                            : before.noise().mix(1 - alpha, alpha, noise));
        }
        double[] step = Vectors.scale(q.stepFrom(before), 1 / alpha);
        return new Pass(
                alpha,
                step,
                excursion - q.shiftFrom(before),
                surprise,
                noise.relative(q.global()),
                simulations,
                shortened,
                partial,
                putOff,
                List.of(acceptance));
    }
}
