package org.epabc.examples;

import org.epabc.api.Simulator;

/**
 * The law of a trial of {@link Diffusion}: a decision or a lapse. A late trial is written as choice 0 at the deadline.
 *
 * @param longest the longest time of a lapse
 * @param deadline infinite where there is none
 */
record Trials(double lapse, double longest, double deadline) implements Simulator {
    @Override
    public int length() {
        return 2;
    }

    @Override
    public Sampler at(double[] theta) {
        FirstPassage decision = new FirstPassage(theta);
        return (random, count, chunks, offset) -> {
            for (int at = offset; at < offset + 2 * count; at += 2) {
                if (lapse > 0 && random.nextDouble() < lapse) {
                    chunks[at] = random.nextBoolean() ? 1 : 0;
                    chunks[at + 1] = longest * (1 - random.nextDouble());
                } else {
                    decision.draw(random, 1, chunks, at);
                }
                if (chunks[at + 1] >= deadline) {
                    chunks[at] = 0;
                    chunks[at + 1] = deadline;
                }
            }
        };
    }

    /** Either of the choice and the time may be missing. */
    double logDensity(double[] theta, double[] trial) {
        double choice = trial[0];
        double rt = trial[1];
        if (rt >= deadline) {
            return Math.log(
                    (1 - lapse) * (PassageDensity.later(theta, 0, deadline) + PassageDensity.later(theta, 1, deadline))
                            + (longest > deadline ? lapse * (1 - deadline / longest) : 0));
        }
        if (Double.isNaN(rt)) {
            return Math.log((1 - lapse) * PassageDensity.later(theta, choice, 0) + lapse / 2);
        }
        if (Double.isNaN(choice)) {
            return Math.log(Math.exp(logDensity(theta, 0, rt)) + Math.exp(logDensity(theta, 1, rt)));
        }
        return logDensity(theta, choice, rt);
    }

    private double logDensity(double[] theta, double choice, double rt) {
        double decision = PassageDensity.logDensity(theta, choice, rt);
        return rt <= longest
                ? Math.log((1 - lapse) * Math.exp(decision) + lapse / (2 * longest))
                : Math.log1p(-lapse) + decision;
    }
}
