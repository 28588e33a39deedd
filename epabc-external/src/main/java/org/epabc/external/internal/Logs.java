package org.epabc.external.internal;

import java.util.ServiceLoader;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOPLogger;
import org.slf4j.spi.SLF4JServiceProvider;

/**
 * This plugin's logger. Without a provider SLF4J prints a notice, and the library promises to print nothing. Core has the
 * same guard, which a plugin cannot see.
 */
final class Logs {
    static final Logger LOG = hasProvider() ? LoggerFactory.getLogger("org.epabc.external") : NOPLogger.NOP_LOGGER;

    private Logs() {}

    private static boolean hasProvider() {
        return System.getProperty("slf4j.provider") != null
                || ServiceLoader.load(SLF4JServiceProvider.class, LoggerFactory.class.getClassLoader()).stream()
                        .findAny()
                        .isPresent();
    }
}
