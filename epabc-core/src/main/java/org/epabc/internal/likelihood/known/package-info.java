/** Factors whose density is known, the prior among them. */
@NullMarked
package org.epabc.internal.likelihood.known;

import org.jspecify.annotations.NullMarked;
