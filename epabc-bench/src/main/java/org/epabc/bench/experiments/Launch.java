package org.epabc.bench.experiments;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.epabc.api.InputException;
import picocli.CommandLine;

/** Starts an experiment's command, so that bad input ends in one message and exit code 2. */
public final class Launch {
    private Launch() {}

    /** The exit code. */
    public static int run(Callable<Integer> command, String[] args) {
        return new CommandLine(command)
                .setExecutionExceptionHandler((failure, line, parsed) -> {
                    if (!(failure instanceof InputException || failure instanceof IOException)) {
                        throw failure;
                    }
                    System.err.println(failure.getMessage());
                    return 2;
                })
                .execute(args);
    }
}
