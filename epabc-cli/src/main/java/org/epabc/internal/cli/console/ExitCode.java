package org.epabc.internal.cli.console;

/** The exit codes of every command. */
public final class ExitCode {
    public static final int OK = 0;

    /** The simulator or the program failed. */
    public static final int FAILED = 1;

    public static final int BAD_INPUT = 2;

    /** A result was written, but it is short of what was asked. */
    public static final int SHORT = 3;

    public static final int INTERRUPTED = 130;

    private ExitCode() {}
}
