/** What the comparisons share: clocks, spreads, tables, and the way to JMH and to the installed program. */
@NullMarked
package org.epabc.bench.harness;

import org.jspecify.annotations.NullMarked;
