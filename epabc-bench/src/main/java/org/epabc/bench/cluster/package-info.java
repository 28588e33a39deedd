/** What it costs to run the simulations on a cluster. */
@NullMarked
package org.epabc.bench.cluster;

import org.jspecify.annotations.NullMarked;
