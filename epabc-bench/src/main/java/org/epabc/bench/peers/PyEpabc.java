package org.epabc.bench.peers;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.epabc.api.InputException;
import org.epabc.bench.harness.Effort;
import org.epabc.bench.harness.Printout;
import org.epabc.bench.harness.Program;
import org.epabc.bench.harness.Sample;
import org.epabc.bench.peers.NormalProblem.Moments;
import org.epabc.internal.cli.output.Digits;

/**
 * Fits one run file of the model {@code normal} with epabc and with pyEPABC, over several seeds, and gives the time and
 * the true error of each. Further arguments replace the peer's settings, each as {@code npass=2,minacc=1000}.
 */
public final class PyEpabc {
    private static final String BEST = "npass=3,alpha=0.8,minacc=70000,samplemax=4200000,samplestep=10000";
    private static final String BRIEF = "npass=1,minacc=500";

    private record Answer(double seconds, Moments posterior) {}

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
        addRow(table, "epabc", runs.stream().map(PyEpabc::answer).toList(), exact);
        addRow(
                table,
                "epabc, 1 thread",
                serialRuns.stream().map(PyEpabc::answer).toList(),
                exact);
        List<String> asked = List.of(arguments).subList(1, arguments.length);
        for (String settings : asked.isEmpty() ? List.of(Effort.isBrief() ? BRIEF : BEST) : asked) {
            List<Answer> answers = new ArrayList<>();
            for (int seed = 1; seed <= seeds; seed++) {
                peer(problem, settings, seed).ifPresent(answers::add);
            }
            if (answers.isEmpty()) {
                System.out.println("The Python package pyEPABC is not installed, so only epabc is timed.");
                break;
            }
            addRow(table, "pyEPABC, " + settings, answers, exact);
        }
        table.print(1);
    }

    private static Answer answer(Program.Run run) {
        JsonNode posterior = run.result().required("posterior");
        double[] mean =
                NormalProblem.each(j -> posterior.requiredAt("/mean/" + j).asDouble());
        double[] sd = NormalProblem.each(j ->
                Math.sqrt(posterior.requiredAt("/covariance/" + j + "/" + j).asDouble()));
        return new Answer(run.seconds(), new Moments(mean, sd));
    }

    private static Optional<Answer> peer(NormalProblem problem, String settings, int seed) throws IOException {
        List<String> arguments = new ArrayList<>(List.of(Integer.toString(seed), Double.toString(problem.epsilon())));
        arguments.addAll(texts(problem.prior().mean()));
        arguments.addAll(texts(problem.prior().sd()));
        arguments.add(settings);
        arguments.addAll(texts(problem.data()));
        return new Peer("python3", "pyepabc.py").run(arguments).map(timed -> {
            String[] words = timed.output().strip().split(" ", -1);
            double[] mean = NormalProblem.each(j -> Double.parseDouble(words[j]));
            double[] sd = NormalProblem.each(j -> Double.parseDouble(words[2 + j]));
            return new Answer(timed.seconds(), new Moments(mean, sd));
        });
    }

    private static List<String> texts(double[] numbers) {
        return Arrays.stream(numbers).mapToObj(Double::toString).toList();
    }

    private static void addRow(Printout table, String name, List<Answer> answers, Moments exact) {
        table.row(
                name,
                Sample.of(answers, Answer::seconds),
                rootMeanSquare(answers, fit -> j -> (fit.mean()[j] - exact.mean()[j]) / exact.sd()[j]),
                rootMeanSquare(answers, fit -> j -> fit.sd()[j] / exact.sd()[j] - 1));
    }

    /** Over seeds and parameters. */
    private static String rootMeanSquare(List<Answer> answers, Function<Moments, IntToDoubleFunction> error) {
        double meanSquare = answers.stream()
                .flatMapToDouble(answer -> Arrays.stream(NormalProblem.each(error.apply(answer.posterior()))))
                .map(value -> value * value)
                .average()
                .orElseThrow();
        return Digits.significant(Math.sqrt(meanSquare), 2);
    }
}
