/** Benchmarks of the max-stable model's kernel, reached as the engine reaches it. */
@NullMarked
package org.epabc.bench.kernel;

import org.jspecify.annotations.NullMarked;
