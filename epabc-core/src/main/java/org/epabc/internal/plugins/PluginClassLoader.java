package org.epabc.internal.plugins;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import org.epabc.api.Plugin;

/** Loads one plugin. It sees the JDK, the API and SLF4J, and none of epabc's other classes or libraries. */
final class PluginClassLoader extends URLClassLoader {
    /** Starts the loader's name, which each frame of a stack trace carries. */
    static final String PREFIX = "plugin ";

    static final String API = Plugin.class.getPackageName() + ".";

    static {
        registerAsParallelCapable();
    }

    PluginClassLoader(Path origin, URL[] jars) {
        super(PREFIX + origin, jars, getPlatformClassLoader());
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (name.startsWith(API)) {
            return Plugin.class.getClassLoader().loadClass(name);
        }
        if (name.startsWith("org.slf4j.")) {
            try {
                return PluginClassLoader.class.getClassLoader().loadClass(name);
            } catch (ClassNotFoundException extensionOfSlf4j) {
                return super.loadClass(name, resolve);
            }
        }
        return super.loadClass(name, resolve);
    }
}
