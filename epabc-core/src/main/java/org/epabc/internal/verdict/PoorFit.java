package org.epabc.internal.verdict;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.epabc.api.Warning;
import org.epabc.result.Checks;

/** The warning that the residuals show a misfit. */
public final class PoorFit {
    /** The chance that a right model fails any test. */
    public static final double LEVEL = 0.05;

    private static final int MOST_NAMED = 3;

    private PoorFit() {}

    /** {@code tests} has the most significant first. */
    public static Optional<Warning> of(List<Checks.Test> tests, boolean converged) {
        List<Checks.Test> failed =
                tests.stream().filter(test -> test.pValue() < LEVEL).toList();
        if (failed.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(
                new Warning(
                        "poor-fit",
                        "The model may not fit the data. "
                                + failed.stream()
                                        .limit(MOST_NAMED)
                                        .map(Checks.Test::finding)
                                        .collect(Collectors.joining(" "))
                                + (failed.size() > MOST_NAMED
                                        ? " In all, " + failed.size() + " of " + tests.size() + " tests fail."
                                        : "")
                                + (converged
                                        ? ""
                                        : " The run is short of what was asked, which may be the cause or the effect."),
                        "Look at the report's checks of fit, and give the model what it misses, such as a condition, a trend or more spread."
                                + " A finding means nothing if the rows are sorted by outcome, or if its column was computed from the outcome."));
    }
}
