package org.epabc.internal.hybrid;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;
import org.epabc.internal.parallel.Mapper;
import org.jspecify.annotations.Nullable;

/** Updates factors of known density, the prior among them, by weighting proposal points. Nothing is simulated. */
public final class Weighting implements SiteUpdater.Session {
    private static final int FEWEST_POINTS = 512;

    /** A factor that would leave less of the effective sample than this is tempered, and absorbed over several passes. */
    private static final double LEAST_SHARE = 0.15;

    private static final int MOST_HALVINGS = 60;

    private final ExponentialFamily family;
    private final IntFunction<double[][]> unitPoints;
    private final Mapper mapper;
    private final Densities densities;
    private final PointsPolicy policy;
    private final Map<Integer, double[]> logFactors = new HashMap<>();
    private @Nullable ProposalPoints current;

    /** The factors. */
    @FunctionalInterface
    public interface Densities {
        /**
         * The log of each of these factors at each point, or nothing if the budget does not allow it. NaN marks a point
         * that the prior rules out. The factor is then fitted to the others, so that the edge counts only once.
         */
        Optional<double[][]> logs(int[] sites, double[][] points);
    }

    public Weighting(
            ExponentialFamily family,
            int sites,
            IntFunction<double[][]> unitPoints,
            Mapper mapper,
            Densities densities) {
        this.family = family;
        this.unitPoints = unitPoints;
        this.mapper = mapper;
        this.densities = densities;
        policy = new PointsPolicy(family, sites, FEWEST_POINTS);
    }

    @Override
    public List<SiteUpdater.Estimate> estimate(SiteUpdater.Request request) {
        ProposalPoints proposal = proposalFor(request);
        int[] fresh = Arrays.stream(request.sites())
                .filter(site -> !logFactors.containsKey(site))
                .toArray();
        if (fresh.length > 0) {
            densities
                    .logs(fresh, proposal.points())
                    .ifPresent(
                            logs -> IntStream.range(0, fresh.length).forEach(k -> logFactors.put(fresh[k], logs[k])));
        }
        double[] logGlobal = proposal.logWeights(request.global());
        Map<BitSet, Optional<Reference>> references = new ConcurrentHashMap<>();
        int[] sites = request.sites();
        return mapper.map(sites.length, k -> {
            if (!logFactors.containsKey(sites[k])) {
                return SiteUpdater.Estimate.putOff();
            }
            BitSet undefined = undefined(sites[k]);
            double[] logInside = without(undefined, logGlobal);
            return references
                    .computeIfAbsent(undefined, unused -> Reference.of(family, proposal.moments(Weights.of(logInside))))
                    .map(global -> estimate(proposal, logInside, logHybrid(proposal, request, sites[k]), global))
                    .orElseGet(SiteUpdater.Estimate::putOff);
        });
    }

    @Override
    public boolean recycles() {
        return true;
    }

    @Override
    public Optional<SiteUpdater.Residuals> residuals(SiteUpdater.Request request) {
        ProposalPoints proposal = current;
        if (proposal == null) {
            return Optional.empty();
        }
        double[] logGlobal = proposal.logWeights(request.global());
        return Optional.of(Residual.sum(
                proposal,
                Weights.of(logGlobal),
                Arrays.stream(request.sites()).filter(logFactors::containsKey).toArray(),
                site -> new Residual.Site(
                        Weights.of(logHybrid(proposal, request, site)),
                        Weights.of(without(undefined(site), logGlobal))),
                mapper));
    }

    private SiteUpdater.Estimate estimate(
            ProposalPoints proposal, double[] logGlobal, double[] logHybrid, Reference global) {
        Weights hybrid = Weights.of(logHybrid);
        if (hybrid.effectiveSize() == 0) {
            return SiteUpdater.Estimate.putOff();
        }
        double[] logRatio = Vectors.add(logHybrid, -1, logGlobal);
        // No power helps where the factor is zero, so the size to keep is that of the factor's support.
        double least = LEAST_SHARE
                * Weights.of(Vectors.add(logGlobal, Double.MIN_NORMAL, logRatio))
                        .effectiveSize();
        boolean tempered = hybrid.effectiveSize() < least;
        for (int halvings = 1; hybrid.effectiveSize() < least && halvings <= MOST_HALVINGS; halvings++) {
            hybrid = Weights.of(Vectors.add(logGlobal, Math.scalb(1.0, -halvings), logRatio));
        }
        SiteUpdater.Estimate estimate =
                Jackknife.estimate(family, proposal.moments(hybrid), global, hybrid.effectiveSize());
        return tempered ? estimate.asPartial() : estimate;
    }

    private double[] logHybrid(ProposalPoints proposal, SiteUpdater.Request request, int site) {
        double[] logCavity = proposal.logWeights(request.cavity(site));
        return Vectors.add(logCavity, 1, Objects.requireNonNull(logFactors.get(site)));
    }

    private BitSet undefined(int site) {
        double[] logs = Objects.requireNonNull(logFactors.get(site));
        BitSet undefined = new BitSet();
        for (int m = 0; m < logs.length; m++) {
            if (Double.isNaN(logs[m])) {
                undefined.set(m);
            }
        }
        return undefined;
    }

    private static double[] without(BitSet points, double[] logs) {
        double[] rest = logs.clone();
        points.stream().forEach(m -> rest[m] = Double.NEGATIVE_INFINITY);
        return rest;
    }

    private ProposalPoints proposalFor(SiteUpdater.Request request) {
        if (current == null || !policy.keeps(current, request, false)) {
            current = new ProposalPoints(family, request.global(), unitPoints.apply(policy.points(request)));
            logFactors.clear();
        }
        return current;
    }
}
