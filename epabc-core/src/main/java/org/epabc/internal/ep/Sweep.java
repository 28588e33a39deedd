package org.epabc.internal.ep;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.SiteUpdater;
import org.epabc.api.SiteUpdater.Estimate;
import org.epabc.internal.error.Noise;
import org.epabc.internal.numerics.Vectors;

/** The site updates of one pass (Algorithm 6), with a record of what they did. */
final class Sweep {
    /** The noise, in standard deviations, that one guarded block may add. Later passes would have to undo more. */
    private static final double MOST_BLOCK_NOISE = 0.3;

    private static final double LEAST_FRACTION = 0.05;

    private final Approximation q;
    private final Approximation before;
    private final int active;
    private final StepSize size;
    private final ExponentialFamily family;

    private final SiteUpdater.Acceptance[] acceptance;
    private final BitSet putOff = new BitSet();
    private Noise noise;

    private double alphaSum;
    private int updates;
    private int shortened;
    private boolean partial;

    Sweep(Approximation q, int[] sites, StepSize size) {
        this.q = q;
        this.size = size;
        before = q.copy();
        active = sites.length;
        family = q.family();
        noise = Noise.of(family, List.of());
        acceptance = new SiteUpdater.Acceptance[q.sites()];
        Arrays.fill(acceptance, SiteUpdater.Acceptance.NONE);
        Arrays.stream(sites).forEach(putOff::set);
    }

    /** Moves each site of a block towards its hybrid less its cavity. */
    void updateSites(int[] block, List<Estimate> estimates) {
        double[] change = collect(block, estimates);
        Noise blockNoise = Noise.of(family, estimates);
        noise = noise.mix(1, 1, blockNoise);
        double bearable =
                size.guarded() ? Math.max(LEAST_FRACTION, MOST_BLOCK_NOISE / blockNoise.relative(q.global())) : 1;
        double fraction = shorten(change, Math.min(size.alpha(), bearable), block.length);
        q.update(block, estimates, fraction, change);

        alphaSum += fraction * block.length;
        updates += block.length;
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
    private double shorten(double[] change, double alpha, int sites) {
        double fraction = alpha;
        while (!family.isProper(Vectors.add(q.global(), fraction, change))) {
            fraction /= 2;
        }
        shortened += fraction < alpha ? sites : 0;
        double reach = 1.5 + 0.5 * family.dimension();
        while (size.guarded() && fraction > 0 && divergence(Vectors.add(q.global(), fraction, change)) > reach) {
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

    Pass close(boolean recycled) {
        double alpha = updates == 0 ? 1 : Math.max(Double.MIN_NORMAL, alphaSum / updates);
        double stepError = before.noise().mix(-1, 1, noise).relative(q.global());
        if (putOff.cardinality() < active) {
            // Iterating on kept simulations takes on their whole error. Independent passes are averaged by the damping.
            q.setNoise(
                    recycled || !before.noise().isKnown()
                            ? noise
                            : before.noise().mix(1 - alpha, alpha, noise));
        }
        double[] step = Vectors.scale(q.stepFrom(before), 1 / alpha);
        return new Pass(
                alpha, step, stepError, noise.relative(q.global()), shortened, partial, putOff, List.of(acceptance));
    }
}
