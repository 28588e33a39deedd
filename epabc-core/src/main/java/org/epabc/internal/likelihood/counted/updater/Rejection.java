package org.epabc.internal.likelihood.counted.updater;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.Simulations;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.hybrid.Jackknife;
import org.epabc.internal.hybrid.Moments;
import org.epabc.internal.hybrid.Reference;
import org.epabc.internal.numerics.Vectors;
import org.jspecify.annotations.Nullable;

/** Algorithm 7: draws from each cavity until a set number of chunks is accepted. */
public final class Rejection implements SiteUpdater {
    private static final double FIRST_DRAWS = 1024;
    private static final double LONGEST_JUMP = 8;

    /** Draws of the global approximation for each acceptance, where it has to be cut to the simulator's domain. */
    private static final double DOMAIN_DRAWS = 4;

    /** In a rough pass, a site is put off once it has had this many times the draws of a typical one. */
    private static final double PATIENCE = 30;

    private final int accepted;

    /** {@code accepted} is the paper's M_0, or 0 for as many as the engine's aim needs. Rough passes may take fewer. */
    public Rejection(int accepted) {
        this.accepted = accepted;
    }

    @Override
    public Session start(ExponentialFamily family, Simulations simulations) {
        return new Passes(family, simulations);
    }

    private final class Passes implements Session {
        private final ExponentialFamily family;
        private final Simulations simulations;
        private final BitSet asked = new BitSet();

        /** Each site's acceptance rate at its last update, or 0. */
        private final double[] rates;

        /** A running geometric mean of the acceptance rates, on the log scale. */
        private double logTypicalRate = Double.NaN;

        Passes(ExponentialFamily family, Simulations simulations) {
            this.family = family;
            this.simulations = simulations;
            rates = new double[simulations.sites()];
        }

        @Override
        public List<Estimate> estimate(Request request) {
            Map<Integer, Simulations.Sample> samples = fromCavities(request);
            double wanted = wanted(request);
            drawUntilAccepted(request, samples, wanted);
            Map<Integer, Simulations.Sample> domains = domains(request, samples.keySet(), wanted);
            return samples.entrySet().stream()
                    .map(site -> estimate(request, site.getKey(), site.getValue(), domains.get(site.getKey())))
                    .toList();
        }

        /** An empty sample for each site of the request, in its order. */
        private Map<Integer, Simulations.Sample> fromCavities(Request request) {
            Map<Integer, Simulations.Sample> samples = new LinkedHashMap<>();
            for (int site : request.sites()) {
                asked.set(site);
                double[] cavity = request.cavity(site);
                samples.put(site, simulations.sample(site, family.isProper(cavity) ? cavity : request.global()));
            }
            return samples;
        }

        private void drawUntilAccepted(Request request, Map<Integer, Simulations.Sample> samples, double wanted) {
            long[] more;
            do {
                more = samples.entrySet().stream()
                        .mapToLong(sample -> moreDraws(
                                request, sample.getKey(), sample.getValue().acceptance(), wanted))
                        .toArray();
                simulations.reject(List.copyOf(samples.values()), more);
            } while (Arrays.stream(more).sum() > 0 && !simulations.isSpent());
        }

        private Map<Integer, Simulations.Sample> domains(Request request, Set<Integer> sites, double wanted) {
            Map<Integer, Simulations.Sample> domains = new LinkedHashMap<>();
            sites.forEach(
                    site -> simulations.domain(site, request.global()).ifPresent(sample -> domains.put(site, sample)));
            simulations.reject(
                    List.copyOf(domains.values()),
                    domains.values().stream()
                            .mapToLong(sample -> (long) (DOMAIN_DRAWS * wanted))
                            .toArray());
            return domains;
        }

        private Estimate estimate(
                Request request, int site, Simulations.Sample sample, Simulations.@Nullable Sample domain) {
            Acceptance seen = sample.acceptance();
            if (seen.accepted() < Jackknife.enough(family)) {
                return Estimate.putOff().withAcceptance(seen);
            }
            rates[site] = (double) seen.accepted() / seen.simulated();
            double logRate = Math.log(rates[site]);
            logTypicalRate = Double.isNaN(logTypicalRate) ? logRate : 0.8 * logTypicalRate + 0.2 * logRate;
            double[] cavity = request.cavity(site);
            if (family.isProper(cavity)) {
                return match(request, cavity, sample, domain).withAcceptance(seen);
            }
            // The draws came from the global approximation instead. What the factor adds to that is a rough site, which
            // takes the place of one that has outgrown all the others together.
            Estimate rough = match(request, request.global(), sample, domain);
            return rough.isPutOff()
                    ? rough.withAcceptance(seen)
                    : Estimate.of(Vectors.add(rough.change(), -1, request.site(site)), Double.NaN)
                            .withNoise(rough.noise())
                            .withAcceptance(seen)
                            .asPartial();
        }

        private Estimate match(
                Request request, double[] source, Simulations.Sample sample, Simulations.@Nullable Sample domain) {
            Acceptance seen = sample.acceptance();
            double logWeight = Math.log((double) seen.simulated())
                    + family.logPartition(request.global())
                    - family.logPartition(source);
            Optional<Reference> global = domain == null
                    ? Optional.of(Reference.exact(family, request.global(), logWeight))
                    : Reference.of(
                            family,
                            new Moments(
                                    domain.sums(),
                                    logWeight
                                            - Math.log(
                                                    (double) domain.acceptance().simulated())));
            return global.map(reference -> Jackknife.estimate(
                            family, new Moments(sample.sums(), 0), reference, (double) seen.accepted()))
                    .orElseGet(Estimate::putOff);
        }

        private double wanted(Request request) {
            // A first pass from the prior starts cheap. One from a warm start has all its sites to keep in place.
            int sites = request.isRough() ? asked.cardinality() : simulations.sites();
            double needed = Math.max(Jackknife.enough(family), sites / (request.error() * request.error()));
            if (accepted == 0) {
                return needed;
            }
            double given = Math.max(Jackknife.unbiased(family, simulations.sites()), accepted);
            return request.isRough() ? Math.min(given, needed) : given;
        }

        private long moreDraws(Request request, int site, Acceptance seen, double wanted) {
            boolean outOfPatience =
                    request.isRough() && seen.simulated() > PATIENCE * wanted / Math.exp(logTypicalRate);
            if (seen.accepted() >= wanted
                    || outOfPatience
                    || simulations.isHopeless(site, seen, Jackknife.enough(family))) {
                return 0;
            }
            if (seen.simulated() == 0) {
                // Rates rise as the approximation narrows, so the last one is trusted only once it has settled.
                return (long)
                        (rates[site] == 0 || request.isRough() ? Math.max(FIRST_DRAWS, wanted) : wanted / rates[site]);
            }
            // One standard deviation more than is missing usually spares another round.
            double missing = wanted - seen.accepted();
            double draws = (missing + Math.sqrt(missing)) * seen.simulated() / (seen.accepted() + 1);
            return (long) Math.ceil(Math.min(draws, LONGEST_JUMP * seen.simulated()));
        }
    }
}
