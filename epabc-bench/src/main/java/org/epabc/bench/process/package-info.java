/** Comparisons of whole processes, from the launcher's start to the exit. */
@NullMarked
package org.epabc.bench.process;

import org.jspecify.annotations.NullMarked;
