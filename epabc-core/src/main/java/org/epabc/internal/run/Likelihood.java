package org.epabc.internal.run;

/** How the factors that need simulations are estimated. */
public enum Likelihood {
    /** Whichever of the others is forecast to be quicker. */
    AUTO,
    /** From acceptances, as in the paper. */
    COUNTED,
    /** From a model of the summaries' density. */
    LEARNED,
    /** From the density that the model offers beside its simulator. */
    KNOWN
}
