package org.epabc.bench.peers;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.bench.harness.Effort;
import org.epabc.bench.harness.Printout;
import org.epabc.bench.harness.Program;
import org.epabc.bench.peers.NormalProblem.Moments;

/**
 * Fits one run file of the model {@code normal} with no epsilon, by epabc and by sbi's neural likelihood, and gives the CPU
 * time of each whole process and its true error. A second argument is the peer's number of simulations in each round.
 */
public final class Sbi {

    private static final String ROUNDS = "3";

    private Sbi() {}

    public static void main(String[] arguments) throws IOException {
        if (arguments.length == 0) {
            throw new InputException("name a run file of the model normal.");
        }
        List<Program.Run> runs = new ArrayList<>();
        List<NormalFit> ours = new ArrayList<>();
        try (Program program = new Program()) {

            for (int seed = 1; seed <= Effort.rounds(3); seed++) {
                ProcessBuilder command =
                        program.command("run", arguments[0], "--set", "epsilon=auto", "--seed", Integer.toString(seed));
                Program.Run run = program.metered(command);
                runs.add(run);
                ours.add(NormalFit.of(run.seconds(), run.answer()));
            }
        }
        NormalProblem problem = NormalProblem.of(runs.get(0).result());
        Moments exact = problem.exact(ours.get(0).posterior());
        Printout table = new Printout("", "CPU seconds", "error of the means, in sds", "error of the sds");
        NormalFit.addRow(table, "epabc", ours, exact);
        List<NormalFit> theirs = new ArrayList<>();
        String simulations = arguments.length > 1 ? arguments[1] : Effort.isBrief() ? "200" : "2500";
        for (int seed = 1; seed <= ours.size(); seed++) {
            List<String> given = new ArrayList<>(List.of("normal", Integer.toString(seed), ROUNDS, simulations));
            Stream.of(problem.prior().mean(), problem.prior().sd()).forEach(pair -> given.add(pair[0] + "," + pair[1]));
            Arrays.stream(problem.data()).forEach(number -> given.add(Double.toString(number)));
            new Peer("python3", "neural_likelihood.py").run(given).ifPresent(timed -> {
                double[] printed = NormalFit.numbers(timed.output());
                theirs.add(NormalFit.of(printed[4], printed));
            });
        }
        if (theirs.isEmpty()) {
            System.out.println("The Python package sbi is not installed, so only epabc is timed.");
        } else {
            NormalFit.addRow(table, "sbi", theirs, exact);
        }
        table.print(1);
    }
}
