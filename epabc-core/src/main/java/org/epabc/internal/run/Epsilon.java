package org.epabc.internal.run;

/** How the tolerance is chosen. */
public sealed interface Epsilon {
    /** A given tolerance; 0 asks for an exact match. */
    record Fixed(double value) implements Epsilon {}

    /** Lowered until its bias is within the accuracy, or the budget says stop. */
    record Auto() implements Epsilon {}

    /** The paper's rule: the least tolerance at which every site accepts this share of its simulations. */
    record Acceptance(double rate) implements Epsilon {}
}
