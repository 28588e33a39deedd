package org.epabc.internal.plugins;

import java.util.Objects;
import java.util.function.Supplier;
import org.epabc.api.Options;
import org.epabc.internal.run.Choice;

/** A provider that a run names, with its options checked. Nothing has been started yet. */
record Selection<T>(Registry.Entry<T> entry, Options options) {
    static <T> Selection<T> of(Kind<T> kind, Choice choice, Registry registry, Resources resources) {
        Registry.Entry<T> entry = registry.find(kind, choice.name());
        return new Selection<>(entry, OptionCheck.all(kind, entry.provider(), choice.options(), resources));
    }

    /** A choice that selects the same again, without reading any table. */
    Choice checked() {
        return new Choice(entry.provider().name(), options.asMap());
    }

    T create() {
        return call(() -> entry.provider().create(options));
    }

    /** Calls the provider's code for a value. */
    <R> R call(Supplier<R> code) {
        return entry.call(() -> Objects.requireNonNull(code.get(), "the provider returned null"));
    }
}
