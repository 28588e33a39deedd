/** The max-stable processes: what each has of its own, where stations, margins, summaries and checks are shared. */
@NullMarked
package org.epabc.extremes.internal.process;

import org.jspecify.annotations.NullMarked;
