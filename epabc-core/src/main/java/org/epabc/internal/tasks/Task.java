package org.epabc.internal.tasks;

/** A piece of work as the driver sees it. Its bytes are made when they are needed, and settle its result. */
public interface Task {
    /**
     * The first number of every task. Raise it with any change in what a task's bytes give, bundled simulators included,
     * so that results in an older checkpoint are computed again rather than mixed in.
     */
    int REVISION = 3;

    /** The number of chunks that it draws. */
    long simulations();

    /** The simulator that it calls, or -1. */
    int simulator();

    /** Whether it runs the user's code, which may hang. */
    default boolean callsTheModel() {
        return true;
    }

    void write(Packet.Writer out);

    /** Takes in the result. */
    void read(Packet.Reader in);

    /** The worker's side of one kind of task. It is called from many threads at once. */
    @FunctionalInterface
    interface Handler {
        void run(Packet.Reader in, Packet.Writer out);
    }
}
