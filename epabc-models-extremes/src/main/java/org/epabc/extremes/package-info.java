/** Max-stable processes, their margins and their summaries. Only the plugin is public. */
@NullMarked
package org.epabc.extremes;

import org.jspecify.annotations.NullMarked;
