/** Simulated summaries, and what they show of the simulator. */
@NullMarked
package org.epabc.internal.simulation;

import org.jspecify.annotations.NullMarked;
