/** Chooses the tolerance of a run that counts, and says what it costs. */
@NullMarked
package org.epabc.internal.epsilon;

import org.jspecify.annotations.NullMarked;
