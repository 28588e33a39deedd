package org.epabc.internal.spark;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Runs a main class of Spark's until standard input closes, so that it ends with its parent however that ends. */
final class Daemon {
    private Daemon() {}

    public static void main(String[] arguments) throws ReflectiveOperationException {
        Thread watch = new Thread(Daemon::exitAtEndOfInput, "epabc-parent");
        watch.setDaemon(true);
        watch.start();
        Object rest = Arrays.copyOfRange(arguments, 1, arguments.length);
        Class.forName(arguments[0]).getMethod("main", String[].class).invoke(null, rest);
    }

    private static void exitAtEndOfInput() {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
            System.exit(0);
        } catch (IOException e) {
            System.exit(1);
        }
    }
}
