package org.epabc.internal.likelihood.learned;

import java.util.function.Consumer;
import org.epabc.api.InputException;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.likelihood.learned.density.Ensemble;
import org.epabc.internal.refine.WeightedSample;
import org.epabc.internal.text.Logs;
import org.slf4j.Logger;

/**
 * Closes in on the posterior. Each round learns roughly from a few draws, and the next design is the prior times that
 * likelihood raised to a power. The power rises until the design is a few times as wide as the posterior: a narrower one
 * could not show slopes, and a wider one would waste the emulator.
 */
final class Rounds {
    private static final Logger LOG = Logs.of(Rounds.class);

    private static final int MOST_ROUNDS = 24;
    private static final int POINTS = 512;
    private static final int POINTS_PER_DIMENSION = 128;
    private static final int REPLICATES = 8;
    private static final double GROWTH = 4;

    /** These make the last design from about two to five times as wide as the posterior. */
    private static final double HIGHEST_POWER = 0.3;

    private static final double LOWEST_POWER = 0.04;

    /** The last design holds as much information as this many sites for each parameter, and at least as ten. */
    private static final int SITES_PER_DIMENSION = 3;

    /** A design has settled when the next is within this divergence of it, for each parameter. */
    private static final double SETTLED = 0.35;

    private final Workspace workspace;
    private final Simulations simulations;
    private final PosteriorSearch posteriors;
    private final int dimension;
    private final double lastPower;
    private Design design;

    Rounds(Workspace workspace, Simulations simulations, PosteriorSearch posteriors) {
        this.workspace = workspace;
        this.simulations = simulations;
        this.posteriors = posteriors;
        design = new Design(posteriors.prior(), workspace.keys());
        dimension = design.core().dimension();
        double informative = Math.max(10.0, SITES_PER_DIMENSION * dimension)
                / workspace.sites().size();
        lastPower = Math.min(HIGHEST_POWER, Math.max(LOWEST_POWER, informative));
    }

    Design design() {
        return design;
    }

    /** Runs the rounds. {@code announce} is given the name of each. */
    void closeIn(Consumer<String> announce) {
        double power = Math.min(lastPower, 1.0 / workspace.sites().size());
        for (int round = 1; round <= MOST_ROUNDS; round++) {
            announce.accept("round " + round);
            // A posterior that takes many rounds is a hard one, so later rounds draw more.
            int wanted = (POINTS + POINTS_PER_DIMENSION * dimension) * (1 + round / 4);
            int points = (int) Math.max(64, Math.min(wanted, workspace.budget().remaining() / (16 * REPLICATES)));
            Design old = design;
            WeightedSample sample = move(simulations.train(old, 1, points, REPLICATES, 0, () -> {}), power);
            double divergence =
                    sample.mean(x -> design.core().logDensity(x) - old.core().logDensity(x));
            LOG.debug(
                    "round {}: power {}, divergence {}, parts {}, simulations {}",
                    round,
                    power,
                    divergence,
                    design.core().size(),
                    workspace.budget().used());
            if (power == lastPower && divergence < SETTLED * dimension && old.covers(sample)) {
                return;
            }
            power = Math.min(lastPower, GROWTH * power);
        }
    }

    /**
     * Moves the design to where a better likelihood puts it. With few sites that is still far wider than the posterior, so
     * where the attempt was wrong at the posterior, or barely reached it, half of the draws go there.
     */
    void follow(Attempt attempt, boolean focus) {
        move(attempt.ensemble(), lastPower);
        if (focus) {
            design = new Design(
                    design.core().with(0.5, attempt.posterior().mixture().widened(2)), workspace.keys());
        }
    }

    private WeightedSample move(Ensemble ensemble, double power) {
        Posterior found = posteriors.tempered(ensemble, design, power);
        design = new Design(found.mixture(), workspace.keys());
        if (design.isLostInRounding()) {
            throw new InputException("The data fix a parameter to more digits than the computer's numbers hold, so its"
                    + " posterior cannot be found. The noise is tiny beside the values, as in a series that explodes."
                    + " Model the logs or the differences, or subtract a large constant from the data.");
        }
        return found.sample();
    }
}
