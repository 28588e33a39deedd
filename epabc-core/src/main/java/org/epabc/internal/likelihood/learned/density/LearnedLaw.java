package org.epabc.internal.likelihood.learned.density;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.tasks.Cuts;
import org.epabc.internal.tasks.Task;
import org.jspecify.annotations.Nullable;

/**
 * A law as several members have learned it, each from draws of its own. Immutable.
 *
 * @param members for each member and part; null for a constant part
 * @param shifts for each member and cell, what is added to the unbounded theta to cancel that member's bias; or none
 */
public record LearnedLaw(
        SharedLaw law,
        Coding coding,
        ParameterInputs parameters,
        Emulator.@Nullable Law[][] members,
        List<Map<Integer, double[]>> shifts) {
    private static final int FEWEST_ROWS = 16;

    /** Each task under way holds a member's draws, so beyond this many numbers in those, no more are started than can run. */
    private static final int MANY_NUMBERS = 1 << 17;

    /** Trains one member on each list of draws. */
    public static LearnedLaw train(Workspace workspace, SharedLaw law, List<List<Draws>> draws, int room) {
        List<Draws> all = draws.stream().flatMap(List::stream).toList();
        Coding coding = new Coding(law, all, workspace.invalidDraws().hasDomain());
        ParameterInputs parameters = ParameterInputs.of(
                workspace.components().model(), workspace.components().prior());
        Emulator emulator = Objects.requireNonNull(workspace.components().emulator());
        Emulator.@Nullable Law[][] members =
                new Emulator.Law[draws.size()][coding.parts().size()];
        List<Task> tasks = new ArrayList<>();
        for (int part = 0; part < coding.parts().size(); part++) {
            for (int member = 0; member < members.length && !coding.isConstant(part); member++) {
                int p = part;
                int k = member;
                Supplier<Emulator.Cases> cases = () -> {
                    Emulator.Cases own = cases(coding, parameters, p, draws.get(k));
                    return own.labels().length >= FEWEST_ROWS ? own : cases(coding, parameters, p, all);
                };
                tasks.add(new TrainingTask(
                        cases, room, workspace.keys().next(), bytes -> members[k][p] = emulator.read(bytes)));
            }
        }
        long numbers =
                draws.get(0).stream().mapToLong(some -> some.summaries().length).sum();
        int atOnce = numbers > MANY_NUMBERS
                ? Math.max(2, workspace.components().executor().threads())
                : tasks.size();
        Cuts.cut(tasks.size(), atOnce, (from, to) -> {
            if (!workspace.runner().run(tasks.subList(from, to))) {
                throw new BudgetSpent();
            }
        });
        return new LearnedLaw(law, coding, parameters, members, Collections.nCopies(members.length, Map.of()));
    }

    private static Emulator.Cases cases(Coding coding, ParameterInputs parameters, int part, List<Draws> draws) {
        return coding.cases(
                part,
                draws.stream()
                        .map(some -> coding.code(some.unit().label(), some.summaries(), each -> each == part))
                        .toList(),
                m -> parameters.inputs(parameters.unbounded(draws.get(m).theta())));
    }

    public int size() {
        return members.length;
    }

    /** This density for the like sites of another data set. */
    public LearnedLaw on(SharedLaw other) {
        return new LearnedLaw(other, coding.on(other), parameters, members, shifts);
    }

    public LearnedLaw withShifts(List<Map<Integer, double[]>> others) {
        return new LearnedLaw(law, coding, parameters, members, others);
    }

    /** A member's inputs for an unbounded theta of a cell. */
    public double[] inputs(int member, int cell, double[] free) {
        double[] shift = shifts.get(member).get(cell);
        return parameters.inputs(shift == null ? free : Vectors.add(free, 1, shift));
    }

    /** A member's log density of each summary. One that cannot occur counts with the parts that can. */
    public double[][] logDensities(int member, List<Coding.Coded> coded, IntFunction<double[]> inputs) {
        if (members[member].length == 1 && !coding.isEdge(0)) {
            double[][] whole = evaluate(member, 0, coded, inputs, false);
            if (whole.length == coded.size()
                    && IntStream.range(0, whole.length)
                            .allMatch(c -> whole[c].length == coded.get(c).size())) {
                return whole;
            }
        }
        double[][] logs = new double[coded.size()][];
        Arrays.setAll(logs, c -> new double[coded.get(c).size()]);
        for (int part = 0; part < members[member].length; part++) {
            double[][] values = evaluate(member, part, coded, inputs, false);
            boolean edge = coding.isEdge(part);
            for (int c = 0, m = 0; c < logs.length; c++) {
                for (Coding.Row row : coded.get(c).rows()[part]) {
                    double[] own = values[m++];
                    for (int k = 0; k < own.length; k++) {
                        // Every site repeats an edge, so the doubt on its inner side must not add up.
                        logs[c][row.summaries()[k]] +=
                                edge ? Math.min(0, own[k] + Math.log(2)) * row.values()[k] : own[k];
                    }
                }
            }
        }
        return logs;
    }

    /** For each row of a part in turn, a member's log density of each value or, with {@code cumulative}, its cdf. */
    public double[][] evaluate(
            int member, int part, List<Coding.Coded> coded, IntFunction<double[]> inputs, boolean cumulative) {
        Emulator.Law learned = members[member][part];
        if (learned == null || coded.isEmpty()) {
            return new double[0][];
        }
        Emulator.Cases cases = coding.cases(part, coded, inputs);
        if (cases.labels().length == 0) {
            return new double[0][];
        }
        return cumulative ? learned.cdfs(cases) : learned.logDensities(cases);
    }
}
