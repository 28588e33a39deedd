package org.epabc.internal.tasks;

import java.util.List;
import java.util.function.IntFunction;

/** Shares out the engine's own arithmetic. An executor that is one does so in place of the engine's threads. */
public interface Mapper {
    /** The values of a function for {@code 0 .. count - 1}, which may be computed on several threads at once. */
    <T> List<T> map(int count, IntFunction<T> function);
}
