package org.epabc.internal.fit;

import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Warning;
import org.epabc.internal.learning.Policy;
import org.epabc.internal.run.Likelihood;
import org.epabc.internal.run.Settings;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.text.Text;

/** Says at the start where a learned fit will not fit in its memory or its budget. */
final class Costs {
    /** The bytes that one number of a fresh draw takes, with its share of all that is held beside it. */
    private static final double BYTES_PER_NUMBER = 10;

    private Costs() {}

    /**
     * The notice for a budget that cannot reach the accuracy.
     *
     * @throws InputException if the draws would not fit in memory
     */
    static Optional<Warning> check(Sites sites, MethodChoice choice, Settings settings) {
        if (choice.likelihood() != Likelihood.LEARNED || !choice.simulates()) {
            return Optional.empty();
        }
        Policy.Goal goal = new Policy.Goal(settings.accuracy(), sites.simulated(), 1, 1);
        double width = IntStream.range(0, sites.simulated())
                .map(chunk -> sites.observed(chunk).length)
                .average()
                .orElseThrow();
        double bytes = BYTES_PER_NUMBER * width * (double) Policy.freshDraws(goal, settings.maxSimulations());
        if (bytes > (double) Runtime.getRuntime().maxMemory()) {
            throw new InputException(
                    "accuracy: " + Text.number(settings.accuracy()) + " on " + Text.count(sites.simulated())
                            + " chunks takes about " + Text.number(bytes / 1e9) + " GB for its draws, and Java may use "
                            + Text.number((double) Runtime.getRuntime().maxMemory() / 1e9)
                            + " GB. Loosen accuracy, or give Java more with JAVA_OPTS=-Xmx.");
        }
        double least = Math.sqrt(sites.simulated() / (double) Policy.freshDraws(goal, settings.maxSimulations()));
        return least <= settings.accuracy()
                ? Optional.empty()
                : Optional.of(new Warning(
                        "budget-spent",
                        "A budget of " + Text.count(settings.maxSimulations())
                                + " simulations leaves an error of at least " + Text.number(least) + " sd on "
                                + Text.count(sites.simulated()) + " chunks, against an accuracy of "
                                + Text.number(settings.accuracy()) + ".",
                        "The run goes on, and gives the best answer that the budget allows."));
    }
}
