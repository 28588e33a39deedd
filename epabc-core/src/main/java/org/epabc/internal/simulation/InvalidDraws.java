package org.epabc.internal.simulation;

/** The draws so far that held NaN or an infinity, and whether they come by chance or by parameter value. */
public final class InvalidDraws {
    private static final int DEAD_PER_MIXED = 200;

    private long invalid;
    private long deadPoints;
    private long mixedPoints;

    /** The number of draws with NaN or an infinity. */
    public long count() {
        return invalid;
    }

    /** Whether draws are invalid for some parameter values and valid for the others, rather than by chance. */
    public boolean hasDomain() {
        return deadPoints > DEAD_PER_MIXED * mixedPoints;
    }

    /** Records the draws at one parameter value. */
    public void add(int draws, int failed) {
        invalid += failed;
        if (failed > 0 && draws > 1) {
            deadPoints += failed == draws ? 1 : 0;
            mixedPoints += failed == draws ? 0 : 1;
        }
    }

    /** Records draws at parameter values of their own. */
    public void add(int failed) {
        invalid += failed;
    }
}
