package org.epabc.internal.tuning;

/** Why EP stopped. */
public enum Ending {
    CONVERGED,
    OUT_OF_SIMULATIONS,
    OUT_OF_TIME,
    OUT_OF_PASSES,
    /** The other sites settled, but some could not be updated. */
    UNMATCHED,
    /** The passes oscillate or drift. */
    UNSETTLED,
    /** More effort no longer lowers the error. */
    STALLED
}
