/** Priors and the working scales that follow from them. Internal: it may change in any release. */
@NullMarked
package org.epabc.internal.prior;

import org.jspecify.annotations.NullMarked;
