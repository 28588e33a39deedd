package org.epabc.internal.plugins;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.api.SimulatorException;

/** Says what is wrong with a plugin, and what to do, given what it threw. */
public final class PluginFaults {
    private static final Pattern CLASS_VERSION = Pattern.compile("class file version (\\d{1,5})");
    private static final Pattern NOT_FOUND = Pattern.compile("Provider (\\S+) not found");

    /** A class file's version is its Java release plus this. */
    private static final int VERSION_OFFSET = 44;

    private static final int MAX_CAUSES = 20;

    private PluginFaults() {}

    /**
     * The bad input behind a failed run, if a plugin's jar could not be linked. Java links a class when it is first used,
     * which may be in the middle of a simulation.
     */
    public static Optional<InputException> behind(Throwable failure) {
        return causes(failure).stream()
                .filter(LinkageError.class::isInstance)
                .flatMap(cause -> Arrays.stream(cause.getStackTrace()))
                .map(frame -> String.valueOf(frame.getClassLoaderName()))
                .filter(loader -> loader.startsWith(PluginClassLoader.PREFIX))
                .findFirst()
                .map(loader -> explain(loader, failure));
    }

    /** Calls a plugin's code, and turns whatever it throws into bad input. {@code who} starts the message. */
    static <T> T guard(String who, Supplier<T> call) {
        try {
            return call.get();
        } catch (SimulatorException | CancellationException e) {
            throw e;
        } catch (InputException e) {
            throw new InputException(who + ": " + e.getMessage(), e);
        } catch (Exception | LinkageError | AssertionError | StackOverflowError | ServiceConfigurationError e) {
            throw explain(who, e);
        }
    }

    private static InputException explain(String who, Throwable failure) {
        List<Throwable> causes = causes(failure);
        String problem = causes.stream()
                .flatMap(cause -> linkage(cause).stream())
                .findFirst()
                .orElseGet(() -> thrown(causes.get(causes.size() - 1)));
        return new InputException(who + ": " + problem, failure);
    }

    private static Optional<String> linkage(Throwable cause) {
        String message = String.valueOf(cause.getMessage());
        Matcher version = CLASS_VERSION.matcher(message);
        if (cause instanceof UnsupportedClassVersionError && version.find()) {
            int release = Runtime.version().feature();
            return Optional.of("it was built for Java " + (Integer.parseInt(version.group(1)) - VERSION_OFFSET)
                    + ", which is newer than this Java " + release
                    + ". Run epabc on a newer Java, or build the plugin with --release " + release + ".");
        }
        if (cause instanceof NoClassDefFoundError || cause instanceof ClassNotFoundException) {
            return message.startsWith("Could not initialize")
                    ? Optional.empty()
                    : Optional.of(missing(message.replace('/', '.')));
        }
        if ((cause instanceof NoSuchMethodError || cause instanceof NoSuchFieldError)
                && message.contains(" " + PluginClassLoader.API)) {
            return Optional.of(newerApi(message));
        }
        Matcher notFound = NOT_FOUND.matcher(message);
        if (cause instanceof ServiceConfigurationError && notFound.find()) {
            return Optional.of("the class " + notFound.group(1)
                    + ", which META-INF/services names, is missing. Correct the name there, and build the jar again.");
        }
        if (cause instanceof ServiceConfigurationError
                && !message.contains("could not be instantiated")
                && !(cause.getCause() instanceof LinkageError)) {
            return Optional.of(
                    "its provider cannot be used (" + message
                            + "). A provider is a public class that implements Plugin and has a public constructor without arguments.");
        }
        return Optional.empty();
    }

    private static String missing(String name) {
        return name.startsWith(PluginClassLoader.API)
                ? newerApi(name)
                : "the class " + name
                        + " is missing. A plugin sees only the JDK, epabc-api and SLF4J: put the jars that it needs in one folder with it, and name that folder.";
    }

    private static String newerApi(String needed) {
        return "it was built for a newer API, and needs " + needed
                + ". Upgrade epabc, or build the plugin against this version.";
    }

    private static String thrown(Throwable cause) {
        String place = Arrays.stream(cause.getStackTrace())
                .filter(frame -> String.valueOf(frame.getClassLoaderName()).startsWith(PluginClassLoader.PREFIX))
                .findFirst()
                .map(frame -> " in " + frame.getFileName() + ", line " + frame.getLineNumber())
                .orElse("");
        return "it threw " + cause + place + ". Mend the plugin, or leave it out.";
    }

    private static List<Throwable> causes(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MAX_CAUSES)
                .toList();
    }
}
