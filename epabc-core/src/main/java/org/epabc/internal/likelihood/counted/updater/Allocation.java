package org.epabc.internal.likelihood.counted.updater;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.numerics.Spread;

/**
 * Shares simulations among simulators. The squared error of a pass is about {@code sum 1 / A_i}, for {@code A_i}
 * acceptances at site {@code i}. The cheapest way to a given error gives each simulator draws in proportion to the
 * square root of {@code sum 1 / rate_i} over its sites. Only sites that were asked for count, so a first pass starts
 * cheap and tightens as the approximation does.
 */
final class Allocation {
    /** In a rough pass, no site is paid for as if it were rarer than the typical one by more than this. */
    private static final double RAREST = 30;

    private final int[] groupOf;
    private final double[] rates;
    private final boolean[] asked;
    private final boolean[] givenUp;
    private final double[] difficulty;
    private double total;
    private double typical = Double.NaN;
    private int askedCount;
    private int askedAtUpdate;
    private boolean stale = true;
    private boolean rough;

    Allocation(int[] groupOf, int groups) {
        this.groupOf = groupOf;
        rates = new double[groupOf.length];
        asked = new boolean[groupOf.length];
        givenUp = new boolean[groupOf.length];
        difficulty = new double[groups];
    }

    /** Each site's latest acceptance rate, or 0 if it is unknown. */
    double[] rates() {
        return rates;
    }

    void ask(SiteUpdater.Request request) {
        for (int site : request.sites()) {
            askedCount += asked[site] ? 0 : 1;
            asked[site] = true;
        }
        boolean lastOnes = askedCount == asked.length && askedAtUpdate < askedCount;
        stale |= rough != request.isRough() || askedCount > 1.05 * askedAtUpdate || lastOnes;
        rough = request.isRough();
    }

    /** Records a site's latest counts. No simulations are planned for a hopeless one. */
    void observe(int site, SiteUpdater.Acceptance seen, boolean hopeless) {
        rates[site] = (seen.accepted() + 0.5) / (seen.simulated() + 1);
        givenUp[site] = hopeless;
        stale = true;
    }

    /** The draws that a site's simulator should have made, for the pass to reach {@code error}; 0 if that is unknown. */
    double draws(int site, double error, double leastAccepted) {
        update();
        if (givenUp[site] || Double.isNaN(typical)) {
            return 0;
        }
        double own = Math.max(difficulty[groupOf[site]], 1 / rate(site));
        return Math.max(leastAccepted / rate(site), Math.sqrt(own) * total / (error * error));
    }

    /** The draws of the simulator that needs fewest for {@code error}, as far as the rates are known. */
    double fewestDraws(double error) {
        update();
        return Math.sqrt(Arrays.stream(difficulty).min().orElse(0)) * total / (error * error);
    }

    private double rate(int site) {
        return rates[site] == 0 ? typical : Math.max(rates[site], rough ? typical / RAREST : 0);
    }

    private void update() {
        if (!stale) {
            return;
        }
        stale = false;
        askedAtUpdate = askedCount;
        double[] known = IntStream.range(0, rates.length)
                .filter(i -> asked[i] && rates[i] > 0)
                .mapToDouble(i -> rates[i])
                .toArray();
        typical = known.length == 0 ? Double.NaN : Spread.median(known);
        Arrays.fill(difficulty, 0);
        for (int site = 0; site < rates.length; site++) {
            difficulty[groupOf[site]] += asked[site] && !givenUp[site] ? 1 / rate(site) : 0;
        }
        total = Arrays.stream(difficulty).map(Math::sqrt).sum();
    }
}
