package org.epabc.internal.tasks;

/** Unwinds the learning when the simulations or the time have run out. */
public final class BudgetSpent extends RuntimeException {
    private static final long serialVersionUID = 1;

    public BudgetSpent() {
        super(null, null, false, false);
    }
}
