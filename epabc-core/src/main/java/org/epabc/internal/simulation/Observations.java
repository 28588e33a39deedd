package org.epabc.internal.simulation;

/** What the simulations so far have shown about the simulator itself. */
public final class Observations {
    private static final int DEAD_PER_MIXED = 200;

    private long invalid;
    private long deadPoints;
    private long mixedPoints;
    private boolean exactMatch;

    /** The number of draws with NaN or an infinity. */
    public long invalid() {
        return invalid;
    }

    /** Whether draws are invalid for some parameter values and valid for the others, rather than by chance. */
    public boolean hasDomain() {
        return deadPoints > DEAD_PER_MIXED * mixedPoints;
    }

    /** Whether a summary has been matched exactly, which marks it as discrete. */
    public boolean isDiscrete() {
        return exactMatch;
    }

    void point(int draws, int failed) {
        invalid += failed;
        if (failed > 0 && draws > 1) {
            deadPoints += failed == draws ? 1 : 0;
            mixedPoints += failed == draws ? 0 : 1;
        }
    }

    void invalid(int failed) {
        invalid += failed;
    }

    void distance(double nearest) {
        exactMatch |= nearest == 0;
    }
}
