package org.epabc.internal.law;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Warning;
import org.epabc.internal.law.RankTests.Effect;

/** Tests that a draw depends on its own input and its seed, and on nothing else: no other draw, call or input. */
final class Independence {
    private static final int DRAWS = 12;
    private static final int SINGLES = 8;
    private static final int MOST_INPUTS = 8;
    private static final int FEWEST_INPUTS = 2;

    /** A round has an input for each this many draws of the allowance. */
    private static final int ALLOWANCE_PER_INPUT = 600;

    /** Another round follows while some p-value is below these. A law seldom needs a second one. */
    private static final double[] SUSPECT = {0.04, 0.01, 1e-3, 1e-4};

    /** The p-values for a warning and for a refusal. */
    private static final double CLEAR = 1e-6;

    private static final double CERTAIN = 1e-8;

    /** A p-value above this leaves no reason to doubt a test that assumes the effect to be absent. */
    private static final double ABSENT = 1e-3;

    /** Rare events show repeated noise only in long calls. */
    private static final int LONG_CALL = 256;

    private static final int LONG_CALLS = 3;

    private final Probe probe;
    private final Findings findings;
    private final int[] sites;
    private final int inputs;
    private final List<RankTests> ranks;
    private final List<RepeatedNoise> repeats;
    private boolean takesSingles = true;
    private boolean repeatable = true;

    Independence(Probe probe, Findings findings) {
        this.probe = probe;
        this.findings = findings;
        sites = probe.someSites();
        inputs = (int) Math.max(FEWEST_INPUTS, Math.min(MOST_INPUTS, probe.allowance() / ALLOWANCE_PER_INPUT));
        ranks = Stream.generate(RankTests::new).limit(probe.columns()).toList();
        repeats = Stream.generate(RepeatedNoise::new).limit(probe.columns()).toList();
    }

    void check() {
        Request before = probe.request(probe.key(), 2, sites, probe.points(2 * inputs));
        double[] chunks = probe.chunks(before);
        round();
        repeatable = Arrays.equals(chunks, probe.chunks(before));
        try {
            for (int k = 0; k < SUSPECT.length && leastP() < SUSPECT[k]; k++) {
                round();
            }
            for (int k = 0; k < LONG_CALLS && !repeats.stream().allMatch(RepeatedNoise::isRuledOut); k++) {
                longCalls();
            }
        } catch (Probe.Spent early) {
            // What has been drawn may still be enough.
        }
        judge();
    }

    private void round() {
        List<Request.Input> some = inputs(inputs);
        List<List<double[][]>> answers = probe.draw(
                IntStream.range(0, inputs)
                        .mapToObj(m -> Calls.requests(probe, some.get(m), some.get((m + 1) % inputs), DRAWS))
                        .toList(),
                false);
        List<List<double[][]>> singles = singles(some);
        for (int j = 0; j < probe.columns(); j++) {
            int column = j;
            for (int m = 0; m < inputs; m++) {
                double[] alone = singles.get(m).stream()
                        .mapToDouble(single -> single[column][0])
                        .toArray();
                Calls calls = Calls.of(answers.get(m), j, alone);
                ranks.get(j).add(calls);
                repeats.get(j).add(calls.first(), calls.second(), calls.apart());
            }
            repeats.get(j).refuse(probe.inColumn(j));
        }
    }

    /** Many scripts break when they are asked for one draw, which a fit may never do. So the first input tries it. */
    private List<List<double[][]>> singles(List<Request.Input> some) {
        List<List<Request>> requests = some.stream()
                .map(input -> Stream.generate(() -> Request.of(probe.key(), 1, input))
                        .limit(SINGLES)
                        .toList())
                .toList();
        List<List<double[][]>> answers = new ArrayList<>();
        for (List<List<Request>> part : List.of(requests.subList(0, 1), requests.subList(1, requests.size()))) {
            answers.addAll(
                    takesSingles
                            ? probe.draw(part, true)
                            : part.stream()
                                    .map(skipped -> List.<double[][]>of())
                                    .toList());
            takesSingles &= answers.stream().allMatch(answer -> answer.size() == SINGLES);
        }
        return answers;
    }

    private void longCalls() {
        Request.Input input = inputs(1).get(0);
        double[][] twice = probe.draw(Request.of(probe.key(), LONG_CALL, input, input));
        double[][] apart = probe.draw(Request.of(probe.key(), LONG_CALL, input));
        for (int j = 0; j < probe.columns(); j++) {
            double[] second = Arrays.copyOfRange(twice[j], LONG_CALL, 2 * LONG_CALL);
            repeats.get(j).add(Arrays.copyOf(twice[j], LONG_CALL), second, apart[j]);
            repeats.get(j).refuse(probe.inColumn(j));
        }
    }

    private List<Request.Input> inputs(int count) {
        double[][] points = probe.points(count);
        return IntStream.range(0, count)
                .mapToObj(m -> probe.input(sites[m % sites.length], points[m]))
                .toList();
    }

    /** Draws that only depend on one another may each have the right law, which is enough for counting. */
    private void judge() {
        if (p(Effect.OTHER_INPUT) < CERTAIN && p(Effect.ORDER) > ABSENT) {
            if (!repeatable) {
                throw Findings.fault("The simulator carries state between calls: its law changes with the call before,"
                        + " so the answer would be wrong. Reset or copy whatever it changes, such as a global array, a"
                        + " default argument or a model object, at the start of each call.");
            }
            if (p(Effect.CALL) > ABSENT) {
                throw Findings.fault(
                        "The simulator's draws depend on the inputs of other draws in the same call, so the"
                                + " answer would be wrong. A vectorised script may take an input from one row for all its draws."
                                + " Each argument has a row for each draw: take a column, as in covariates[:, 0] in Python and"
                                + " covariates[, 1] in R, and no mean or sum over the rows; or remove 'vectorised'.");
            }
        }
        if (p(Effect.SIZE) < CERTAIN && p(Effect.CALL) > ABSENT) {
            findings.refuseUnlessTolerated(
                    new Warning(
                            "simulator-size",
                            "The simulator's law depends on n, the number of draws in one call, so the answer can be"
                                    + " far off.",
                            "Make each draw independent of n and of the others. Look for columns that are reshaped"
                                    + " where they should be transposed or filled byrow, and for n in the place of"
                                    + " another number."),
                    Findings::fault);
        } else if (leastP() < CLEAR) {
            findings.warn(new Warning(
                    "simulator-dependent",
                    "The draws that the simulator gives in one call are not independent: "
                            + (p(Effect.ORDER) < p(Effect.CALL)
                                    ? "their law depends on their position, or on the draw before"
                                    : "they are more alike than those of different calls")
                            + ". The answer can be far off.",
                    "Draw every random number afresh for each of the n draws. Look for one coin or random effect that"
                            + " serves them all, a recycled vector, and columns that are reshaped where they should be"
                            + " transposed or filled byrow."));
        }
        if (!repeatable) {
            findings.warn(new Warning(
                    "simulator-unrepeatable",
                    "The simulator gives other draws for the same seed and parameters, so this run cannot be repeated"
                            + " bit for bit. If it carries state between calls, the answer may be wrong too.",
                    "Draw only from the generator that epabc seeds, never from one that is unseeded or seeded by the"
                            + " clock, and reset whatever a call changes."));
        }
    }

    private double leastP() {
        return Arrays.stream(Effect.values()).mapToDouble(this::p).min().orElseThrow();
    }

    /** Bonferroni's bound over the columns. */
    private double p(Effect effect) {
        return ranks.size()
                * ranks.stream().mapToDouble(tests -> tests.p(effect)).min().orElseThrow();
    }
}
