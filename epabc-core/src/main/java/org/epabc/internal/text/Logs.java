package org.epabc.internal.text;

import java.util.ServiceLoader;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOPLogger;
import org.slf4j.spi.SLF4JServiceProvider;

/** Loggers for core. Without a provider SLF4J prints a notice, and the library promises to print nothing. */
public final class Logs {
    private Logs() {}

    public static Logger of(Class<?> owner) {
        boolean provided = System.getProperty("slf4j.provider") != null
                || ServiceLoader.load(SLF4JServiceProvider.class, LoggerFactory.class.getClassLoader()).stream()
                        .findAny()
                        .isPresent();
        return provided ? LoggerFactory.getLogger(owner) : NOPLogger.NOP_LOGGER;
    }
}
