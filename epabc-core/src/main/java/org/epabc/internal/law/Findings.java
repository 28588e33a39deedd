package org.epabc.internal.law;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.epabc.api.SimulatorException;
import org.epabc.api.Warning;

/** Collects the warnings of the tests, and makes their refusals. */
final class Findings {
    private final boolean trueLikelihood;
    private final List<Warning> warnings = new ArrayList<>();

    /** @param trueLikelihood false where the user has allowed a tolerance, under which more simulators can be fitted */
    Findings(boolean trueLikelihood) {
        this.trueLikelihood = trueLikelihood;
    }

    /** The failure of a run whose answer would be wrong by any method. */
    static SimulatorException fault(String message) {
        return new SimulatorException(message, new double[0], null);
    }

    void warn(Warning warning) {
        warnings.add(warning);
    }

    /** Refuses the run, or only warns where the user has allowed a tolerance. */
    void refuseUnlessTolerated(Warning finding, Function<String, RuntimeException> refusal) {
        if (trueLikelihood) {
            throw refusal.apply(finding.toString());
        }
        warn(finding);
    }

    List<Warning> warnings() {
        return List.copyOf(warnings);
    }
}
