package org.epabc.bench.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.epabc.api.InputException;

/** A whole run, with its CPU time and its peak resident memory as GNU time measures them. */
public record Metered(Program.Run run, double cpuSeconds, double peakMegabytes) {
    private static final String GNU_TIME = "/usr/bin/time";

    /** Measures a command that ends in the arguments of {@code epabc run}. */
    public static Metered run(Program program, ProcessBuilder command) throws IOException {
        if (!Files.isExecutable(Path.of(GNU_TIME))) {
            throw new InputException("this benchmark needs GNU time, as " + GNU_TIME + ".");
        }
        Path usage = program.file("usage");
        command.command().addAll(0, List.of(GNU_TIME, "-q", "-f", "%U %S %M", "-o", usage.toString()));
        Program.Run run = program.run(command);
        double[] figures = Arrays.stream(Files.readString(usage).strip().split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        return new Metered(run, figures[0] + figures[1], figures[2] / 1024);
    }
}
