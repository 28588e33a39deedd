package org.epabc.bench.peers;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.epabc.api.InputException;
import org.epabc.bench.harness.Effort;
import org.epabc.bench.harness.Printout;
import org.epabc.bench.harness.Program;
import org.epabc.bench.peers.NormalProblem.Moments;

/**
 * Fits one run file of the model {@code normal} with epabc and with pyEPABC, over several seeds, and gives the time and
 * the true error of each. Further arguments replace the peer's settings, each as {@code npass=2,minacc=1000}.
 */
public final class PyEpabc {
    private static final String BEST = "npass=3,alpha=0.8,minacc=70000,samplemax=4200000,samplestep=10000";
    private static final String BRIEF = "npass=1,minacc=500";

    private PyEpabc() {}

    public static void main(String[] arguments) throws IOException {
        if (arguments.length == 0) {
            throw new InputException("name a run file of the model normal.");
        }
        int seeds = Effort.rounds(10);
        List<Program.Run> runs = new ArrayList<>();
        List<Program.Run> serialRuns = new ArrayList<>();
        try (Program program = new Program()) {
            for (int seed = 1; seed <= seeds; seed++) {
                List<String> run = List.of(arguments[0], "--seed", Integer.toString(seed));
                runs.add(program.run(run));
                serialRuns.add(program.run(run, "--threads", "1"));
            }
        }
        NormalProblem problem = NormalProblem.of(runs.get(0).result());
        Moments exact = problem.exact(answer(runs.get(0)).posterior());
        System.out.println("By quadrature: means " + texts(exact.mean()) + ", sds " + texts(exact.sd()));
        Printout table = new Printout("", "seconds", "error of the means, in sds", "error of the sds");
        NormalFit.addRow(table, "epabc", runs.stream().map(PyEpabc::answer).toList(), exact);
        NormalFit.addRow(
                table,
                "epabc, 1 thread",
                serialRuns.stream().map(PyEpabc::answer).toList(),
                exact);
        List<String> asked = List.of(arguments).subList(1, arguments.length);
        for (String settings : asked.isEmpty() ? List.of(Effort.isBrief() ? BRIEF : BEST) : asked) {
            List<NormalFit> answers = new ArrayList<>();
            for (int seed = 1; seed <= seeds; seed++) {
                peer(problem, settings, seed).ifPresent(answers::add);
            }
            if (answers.isEmpty()) {
                System.out.println("The Python package pyEPABC is not installed, so only epabc is timed.");
                break;
            }
            NormalFit.addRow(table, "pyEPABC, " + settings, answers, exact);
        }
        table.print(1);
    }

    private static NormalFit answer(Program.Run run) {
        return NormalFit.of(run.seconds(), run.result().required("posterior"));
    }

    private static Optional<NormalFit> peer(NormalProblem problem, String settings, int seed) throws IOException {
        List<String> arguments = new ArrayList<>(List.of(Integer.toString(seed), Double.toString(problem.epsilon())));
        arguments.addAll(texts(problem.prior().mean()));
        arguments.addAll(texts(problem.prior().sd()));
        arguments.add(settings);
        arguments.addAll(texts(problem.data()));
        return new Peer("python3", "pyepabc.py")
                .run(arguments)
                .map(timed -> NormalFit.of(timed.seconds(), NormalFit.numbers(timed.output())));
    }

    private static List<String> texts(double[] numbers) {
        return Arrays.stream(numbers).mapToObj(Double::toString).toList();
    }
}
