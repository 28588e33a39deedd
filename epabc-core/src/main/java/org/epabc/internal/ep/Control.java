package org.epabc.internal.ep;

/** What steers the loop from outside: it sets up each pass, and says when to stop. */
public interface Control {
    /** The number of the coming pass, from 1. */
    int pass();

    /** Prepares the coming pass. It may move the origin of {@code q}. */
    Hybrids hybrids(Approximation q);

    StepSize stepSize();

    /** Whether the pass has to be broken off. */
    boolean isInterrupted();

    /** Is told that a block of this many sites was updated. */
    void updated(Approximation q, int sites);

    /** Takes in a finished pass. */
    void passed(Approximation q, Pass pass);

    boolean hasEnded();
}
