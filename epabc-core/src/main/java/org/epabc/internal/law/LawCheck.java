package org.epabc.internal.law;

import java.util.List;
import org.epabc.api.InputException;
import org.epabc.api.SimulatorException;
import org.epabc.api.Warning;
import org.epabc.internal.tasks.TaskRunner;

/**
 * Tests that a simulator is a law of its parameters, and one that could have given the data. Each test looks at a few
 * draws from the prior, and asks for more only to confirm a suspicion. All of them count as the run's simulations.
 */
public final class LawCheck {
    private LawCheck() {}

    /**
     * The warnings about a run's simulator.
     *
     * @param trueLikelihood false where the user has allowed a tolerance
     * @throws SimulatorException if the simulator is no law
     * @throws InputException if it gives the data no likelihood
     */
    public static List<Warning> run(TaskRunner runner, boolean trueLikelihood) {
        if (runner.worker().sites().simulated() == 0) {
            return List.of();
        }
        Probe probe = new Probe(runner);
        Findings findings = new Findings(trueLikelihood);
        List<Runnable> tests = probe.sites().hasSeries()
                ? List.of(new SeriesCheck(runner, probe, findings)::check)
                : List.of(
                        () -> new Randomness(probe, findings).check(),
                        () -> new Independence(probe, findings).check(),
                        () -> new Coding(probe, findings).check(),
                        () -> new UnusedParameters(probe, findings).check());
        for (Runnable test : tests) {
            try {
                test.run();
            } catch (Probe.Spent inconclusive) {
                // A later test may need fewer draws.
            }
        }
        return findings.warnings();
    }
}
