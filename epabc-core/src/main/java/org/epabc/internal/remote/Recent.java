package org.epabc.internal.remote;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** The values of the last few keys. A calibration goes through thousands of jobs, a few at a time. */
final class Recent<K, V> {
    private static final int KEPT = 8;

    private final Map<K, V> values = new LinkedHashMap<>(KEPT, 1, true);

    V get(K key, Supplier<V> make) {
        V value = values.computeIfAbsent(key, absent -> make.get());
        if (values.size() > KEPT) {
            values.remove(values.keySet().iterator().next());
        }
        return value;
    }
}
