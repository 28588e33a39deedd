/** Finds the simulated summaries that each site accepts. */
@NullMarked
package org.epabc.internal.likelihood.counted.matching;

import org.jspecify.annotations.NullMarked;
