package org.epabc.internal.simulation;

/** A piece of work as the driver sees it. Its bytes are made when they are needed, and settle its result. */
interface Task {
    /**
     * The first number of every task. Raise it with any change in what a task's bytes give, bundled simulators included,
     * so that results in an older checkpoint are computed again rather than mixed in.
     */
    int REVISION = 1;

    /** The number of chunks that it draws. */
    long simulations();

    /** The group whose simulator it calls, or -1. */
    int group();

    void write(Packet.Writer out);

    /** Takes in the result. */
    void read(Packet.Reader in);
}
