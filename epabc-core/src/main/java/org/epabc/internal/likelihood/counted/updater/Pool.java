package org.epabc.internal.likelihood.counted.updater;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.Simulations;
import org.epabc.api.SiteUpdater;
import org.epabc.api.SiteUpdater.Estimate;
import org.epabc.api.SiteUpdater.Request;
import org.epabc.internal.hybrid.Jackknife;
import org.epabc.internal.hybrid.ProposalPoints;

/** Proposal points with the acceptance counts at each. */
final class Pool {
    /** Two draws at a point tell a simulator that fails by chance from one that fails there always. */
    private static final int FEWEST_DRAWS = 2;

    /**
     * Beyond this many draws a point, counts grow one rung at a time, so that a run which is resumed with a finer
     * accuracy or a larger budget asks for the same tasks again.
     */
    private static final int FREE_JUMPS = 256;

    private static final int FINE_RUNGS = 128;

    /** Draws are placed only where noise is amplified, and there a rung too many costs most. */
    private static final int FINE_PLACED_RUNGS = 16;

    private static final int MOST_DRAWS = 1 << 30;
    private static final double LONGEST_JUMP = 8;

    /** Rates are estimates, so a small shortfall is not worth a new round. */
    private static final double SLACK = 1.1;

    /** With this many times enough acceptances, a poor estimate is the fault of the points, and more draws will not help. */
    private static final double AMPLE = 20;

    /** Retired pools stand in for a part of the draws, but a pool makes at least this share itself. */
    private static final double LEAST_OWN = 0.3;

    private final ExponentialFamily family;
    private final Simulations simulations;
    private final Groups groups;
    private final ProposalPoints proposal;
    private final Map<Integer, Simulations.Tally> tallies = new HashMap<>();

    /** Each simulator's draws a point, on average. */
    private final int[] draws;

    /** Each simulator's draws in all; once retired, how many well-placed draws they stand for. */
    private final double[] worths;

    private Optional<ToDoubleFunction<double[]>> importance = Optional.empty();
    private Optional<Placement> placement = Optional.empty();

    Pool(ExponentialFamily family, Simulations simulations, Groups groups, ProposalPoints proposal) {
        this.family = family;
        this.simulations = simulations;
        this.groups = groups;
        this.proposal = proposal;
        draws = new int[groups.members().size()];
        worths = new double[draws.length];
    }

    ProposalPoints proposal() {
        return proposal;
    }

    /** Simulates until each site of the request has its share, revising the shares as the rates become known. */
    void fill(Request request, Allocation allocation, List<Pool> retired) {
        Map<Integer, Integer> targets = new TreeMap<>();
        do {
            targets.clear();
            for (int site : request.sites()) {
                int group = groups.groupOf()[site];
                double needed = allocation.draws(site, request.error(), Jackknife.enough(family));
                double credit =
                        retired.stream().mapToDouble(old -> old.worth(site)).sum();
                double wanted = Math.max(LEAST_OWN * needed, needed - credit) / proposal.size();
                if (draws[group] == 0 || wanted > SLACK * draws[group]) {
                    targets.merge(group, step(group, wanted), Math::max);
                }
            }
        } while (raise(targets, request, allocation));
    }

    /** Simulates one rung more for sites that lack acceptances and are not hopeless, and says whether there were any. */
    boolean extend(Request request, List<Estimate> estimates, Allocation allocation) {
        Map<Integer, Integer> targets = new TreeMap<>();
        for (int k = 0; k < estimates.size(); k++) {
            int site = request.sites()[k];
            int group = groups.groupOf()[site];
            boolean ample = acceptance(site).accepted() > AMPLE * Jackknife.enough(family);
            if ((estimates.get(k).isPutOff() || estimates.get(k).isPartial()) && !ample && !isHopeless(site)) {
                targets.put(group, rung(group, draws[group] + 1.0));
            }
        }
        return raise(targets, request, allocation);
    }

    /** Stops adding draws, and values those made by how well they suit the request. */
    void retire(Request request, Allocation allocation) {
        Optional<Placement> ideal = Placement.of(proposal, request, allocation.rates());
        Arrays.fill(worths, 0);
        ideal.ifPresent(shares -> tallies.forEach((group, tally) -> worths[group] = shares.worth(tally.drawn())));
    }

    /** What the draws for a site count for, in draws of a pool that suits it. */
    double worth(int site) {
        return worths[groups.groupOf()[site]];
    }

    double worth() {
        return Arrays.stream(worths).sum();
    }

    int[] drawn(int site) {
        return tally(site).drawn();
    }

    int[] accepted(int site) {
        return tally(site).accepted(groups.rowOf()[site]);
    }

    SiteUpdater.Acceptance acceptance(int site) {
        return tally(site).acceptance(groups.rowOf()[site]);
    }

    private boolean raise(Map<Integer, Integer> targets, Request request, Allocation allocation) {
        targets.entrySet().removeIf(target -> target.getValue() <= draws[target.getKey()]);
        List<Simulations.Tally> tables = targets.keySet().stream()
                .map(group -> tallies.computeIfAbsent(
                        group, g -> simulations.tally(groups.members().get(g), proposal.points())))
                .toList();
        if (targets.isEmpty() || simulations.isSpent()) {
            return false;
        }
        if (!request.importance().equals(importance)) {
            importance = request.importance();
            placement = Placement.of(proposal, request, allocation.rates());
        }
        simulations.count(tables, place(targets));
        targets.forEach((group, target) -> {
            draws[group] = target;
            worths[group] = (double) target * proposal.size();
            for (int site : groups.members().get(group)) {
                allocation.observe(site, acceptance(site), isHopeless(site));
            }
        });
        return true;
    }

    /** For each simulator, the draws at each point that take it to its target. */
    private int[][] place(Map<Integer, Integer> targets) {
        Map<Integer, int[]> even = new HashMap<>();
        return targets.entrySet().stream()
                .map(target -> {
                    int now = draws[target.getKey()];
                    int more = target.getValue() - now;
                    int[] drawn =
                            Objects.requireNonNull(tallies.get(target.getKey())).drawn();
                    return placement
                            .map(shares -> now == 0 ? shares.first(more, FEWEST_DRAWS) : shares.further(drawn, more))
                            .orElseGet(() -> even.computeIfAbsent(
                                    more,
                                    count -> IntStream.range(0, proposal.size())
                                            .map(m -> count)
                                            .toArray()));
                })
                .toArray(int[][]::new);
    }

    private boolean isHopeless(int site) {
        return simulations.isHopeless(site, acceptance(site), Jackknife.enough(family));
    }

    private Simulations.Tally tally(int site) {
        return Objects.requireNonNull(tallies.get(groups.groupOf()[site]));
    }

    /** The next number of draws a point, on the way to {@code wanted}. */
    private int step(int group, double wanted) {
        int now = draws[group];
        double reach = Math.min(FREE_JUMPS, now == 0 ? wanted : Math.min(wanted, LONGEST_JUMP * now));
        return rung(group, Math.max(reach / SLACK, now + 1.0));
    }

    /** The first of 2, 3, 4, 6, 8, 12 ... that reaches {@code wanted}. Where rungs are dear they lie closer. */
    private int rung(int group, double wanted) {
        // Each rung returns a count for every site, which must be cheap beside its draws.
        int fine = placement.isPresent()
                ? FINE_PLACED_RUNGS
                : Math.max(FINE_RUNGS, 2 * groups.members().get(group).length);
        int rung = FEWEST_DRAWS;
        while (rung < wanted && rung < MOST_DRAWS) {
            rung += Integer.highestOneBit(rung) / (rung < fine ? 2 : 4);
        }
        return rung;
    }
}
