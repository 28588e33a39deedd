package org.epabc.internal.plugins;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.api.Option;
import org.epabc.api.Plugin;
import org.epabc.api.Provider;
import org.epabc.internal.text.Logs;
import org.epabc.internal.text.Suggestions;

/** The providers of every plugin on the class path and in the given jars. It owns the jars' class loaders. */
public final class Registry implements AutoCloseable {
    /** The origin of what is on the class path. */
    public static final String BUILT_IN = "built in";

    private final List<Path> plugins = new ArrayList<>();
    private final List<PluginClassLoader> loaders = new ArrayList<>();
    private final Map<Kind<?>, Map<String, Entry<?>>> entries = new HashMap<>();

    private Registry() {}

    /**
     * A provider and where it came from.
     *
     * @param origin {@link #BUILT_IN}, or the plugin's path as it was given
     */
    public record Entry<T>(Kind<T> kind, Provider<T> provider, String origin) {
        /** Calls this provider's code. What a jar throws is bad input; what the class path throws is a bug. */
        <R> R call(Supplier<R> code) {
            return origin.equals(BUILT_IN)
                    ? code.get()
                    : PluginFaults.guard(
                            kind + ": '" + provider.name() + "' of " + PluginClassLoader.PREFIX + origin, code);
        }
    }

    /**
     * Loads the class path's plugins, and one plugin from each path: a jar or a folder of jars.
     *
     * @throws InputException if a plugin cannot be used, or a name is taken twice
     */
    public static Registry load(List<Path> plugins) {
        return load(plugins, List.of());
    }

    /** As {@link #load(List)}, with plugins that the caller has made. One of these replaces its class on the class path. */
    public static Registry load(List<Path> plugins, List<Plugin> given) {
        Registry registry = new Registry();
        try {
            PluginFaults.guard("a plugin on the class path", () -> registry.addAll(onClassPath(given), BUILT_IN));
            Set<Path> seen = new HashSet<>();
            plugins.stream().filter(path -> seen.add(realPath(path))).forEach(registry::addJars);
            return registry;
        } catch (RuntimeException e) {
            registry.close();
            throw e;
        }
    }

    /** The paths that were loaded, each once. */
    public List<Path> plugins() {
        return List.copyOf(plugins);
    }

    /** The providers of one kind, by name. */
    public <T> List<Entry<T>> list(Kind<T> kind) {
        return named(kind).keySet().stream().map(name -> find(kind, name)).toList();
    }

    /**
     * The provider of this kind and name.
     *
     * @throws UnknownNameException if there is none
     */
    @SuppressWarnings("unchecked") // An entry is filed under its own kind.
    public <T> Entry<T> find(Kind<T> kind, String name) {
        Entry<?> entry = named(kind).get(name);
        if (entry == null) {
            throw new UnknownNameException(kind, name, named(kind).keySet());
        }
        return (Entry<T>) entry;
    }

    @Override
    public void close() {
        for (PluginClassLoader loader : loaders) {
            try {
                loader.close();
            } catch (IOException e) {
                Logs.of(Registry.class).debug("Could not close {}", loader.getName(), e);
            }
        }
    }

    private static List<Plugin> onClassPath(List<Plugin> given) {
        Stream<Plugin> found = ServiceLoader.load(Plugin.class, Registry.class.getClassLoader()).stream()
                .filter(service -> given.stream().noneMatch(plugin -> plugin.getClass() == service.type()))
                .map(ServiceLoader.Provider::get);
        return Stream.concat(found, given.stream()).toList();
    }

    private static Path realPath(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException reportedWhenOpened) {
            return path;
        }
    }

    private void addJars(Path path) {
        PluginClassLoader loader = PluginJars.open(path);
        loaders.add(loader);
        plugins.add(path);
        String who = PluginClassLoader.PREFIX + path;
        if (PluginFaults.guard(who, () -> addAll(ServiceLoader.load(Plugin.class, loader), path.toString())) == 0) {
            throw new InputException(
                    who + ": it has no provider of any kind. Override a method of Plugin, such as models().");
        }
    }

    /** Files every provider of these plugins, and counts them. */
    private int addAll(Iterable<Plugin> plugins, String origin) {
        int count = 0;
        for (Plugin plugin : plugins) {
            if (plugin.apiVersion() > Plugin.API_VERSION) {
                throw new InputException(
                        "it was built for a newer API: revision " + plugin.apiVersion() + ", and this epabc has "
                                + Plugin.API_VERSION + ". Upgrade epabc, or use an older release of the plugin.");
            }
            for (Kind<?> kind : Kind.ALL) {
                count += add(kind, plugin, origin);
            }
        }
        return count;
    }

    private <T> int add(Kind<T> kind, Plugin plugin, String origin) {
        List<Provider<T>> providers =
                Objects.requireNonNull(kind.providers(plugin), "the list of each kind may be empty, but not null");
        for (Provider<T> provider : providers) {
            checkDeclaration(kind, provider);
            Entry<?> earlier = named(kind).putIfAbsent(provider.name(), new Entry<>(kind, provider, origin));
            if (earlier != null) {
                throw new InputException("the " + kind + " name '" + provider.name() + "' is already taken ("
                        + earlier.origin() + "). Rename one of the two, or leave one plugin out.");
            }
        }
        return providers.size();
    }

    private static void checkDeclaration(Kind<?> kind, Provider<?> provider) {
        if (!provider.name().matches("[\\p{L}\\p{N}][\\p{L}\\p{N}_.+-]*")) {
            throw new InputException("the " + kind + " name " + Suggestions.quote(provider.name())
                    + " cannot be used in a run file. Use letters, digits and hyphens.");
        }
        Set<String> taken = new HashSet<>(Set.of("name"));
        for (Option option : provider.options()) {
            if (!taken.add(option.name())) {
                throw new InputException(
                        "the " + kind + " '" + provider.name() + "' declares the option '" + option.name()
                                + "', whose name is taken. Each option needs a name of its own, other than 'name'.");
            }
        }
    }

    private Map<String, Entry<?>> named(Kind<?> kind) {
        return entries.computeIfAbsent(kind, key -> new TreeMap<>());
    }
}
