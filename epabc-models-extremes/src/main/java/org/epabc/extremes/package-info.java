/** The Schlather max-stable process, its margins and its summary. Only the plugin is public. */
@NullMarked
package org.epabc.extremes;

import org.jspecify.annotations.NullMarked;
