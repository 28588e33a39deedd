package org.epabc.internal.likelihood.learned.fresh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.epabc.internal.likelihood.learned.density.BudgetSpent;
import org.epabc.internal.likelihood.learned.density.Coding;
import org.epabc.internal.likelihood.learned.density.Draws;
import org.epabc.internal.likelihood.learned.density.LearnedLaw;
import org.epabc.internal.tasks.Cuts;
import org.epabc.internal.tasks.TaskRunner;

/** One law's fresh draws, in pieces that are evaluated side by side. */
public record FreshDraws(TaskRunner runner, LearnedLaw law, List<Draws> draws) {
    private static final int PIECE = 128;

    /** Some draws, with their codes and their thetas on the unbounded scale. */
    record Piece(LearnedLaw law, int index, List<Draws> draws, List<Coding.Coded> coded, double[][] free) {
        IntFunction<double[]> inputs(int member) {
            double[][] inputs = new double[free.length][];
            Arrays.setAll(inputs, c -> law.inputs(member, draws.get(c).unit().cell(), free[c]));
            return c -> inputs[c];
        }

        double[][] logDensities(int member) {
            return law.logDensities(member, coded, inputs(member));
        }

        /** The members' mean of {@link LearnedLaw#evaluate}, as probabilities. */
        double[][] probabilities(int part, boolean cumulative) {
            double[][] mean = new double[0][];
            for (int member = 0; member < law.size(); member++) {
                double[][] own = law.evaluate(member, part, coded, inputs(member), cumulative);
                mean = member == 0
                        ? Arrays.stream(own).map(row -> new double[row.length]).toArray(double[][]::new)
                        : mean;
                for (int m = 0; m < own.length; m++) {
                    for (int k = 0; k < own[m].length; k++) {
                        mean[m][k] += (cumulative ? own[m][k] : Math.exp(own[m][k])) / law.size();
                    }
                }
            }
            return mean;
        }
    }

    /** The first draws, which spread over the sites as evenly as all do. */
    FreshDraws first(int count) {
        return new FreshDraws(runner, law, draws.subList(0, Math.min(count, draws.size())));
    }

    <T> List<T> map(Function<Piece, T> function) {
        List<T> values = new ArrayList<>();
        Cuts.cut((draws.size() + PIECE - 1) / PIECE, 64, (first, last) -> {
            if (runner.budget().isOutOfTime()) {
                throw new BudgetSpent();
            }
            values.addAll(runner.map(last - first, k -> function.apply(piece(first + k))));
        });
        return values;
    }

    private Piece piece(int index) {
        List<Draws> some = draws.subList(index * PIECE, Math.min(draws.size(), (index + 1) * PIECE));
        return new Piece(
                law,
                index,
                some,
                some.stream()
                        .map(each -> law.coding().code(each.unit().label(), each.summaries()))
                        .toList(),
                some.stream()
                        .map(each -> law.parameters().unbounded(each.theta()))
                        .toArray(double[][]::new));
    }
}
