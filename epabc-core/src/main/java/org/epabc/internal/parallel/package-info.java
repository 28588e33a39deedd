/** Cuts the engine's work into pieces, by its size alone, and shares out its own arithmetic. */
@NullMarked
package org.epabc.internal.parallel;

import org.jspecify.annotations.NullMarked;
