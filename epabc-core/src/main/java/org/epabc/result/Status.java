package org.epabc.result;

import java.util.Locale;

/** How a run ended. Later releases may add ways to fall short. */
public enum Status {
    /** EP settled, with every site, at the accuracy asked for. */
    CONVERGED,
    /** The budget of simulations, time or passes ran out first. */
    BUDGET_SPENT,
    /** EP did not settle, a site could not be matched, or a refinement was unreliable. */
    NOT_CONVERGED;

    /** The name in {@code result.json}, such as {@code budget-spent}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
