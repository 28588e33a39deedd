/**
 * Parameters that vary by group. A group is one site, whose factor is the integral of its chunks' densities over its own
 * values. Internal: it may change in any release.
 */
@NullMarked
package org.epabc.internal.likelihood.grouped;

import org.jspecify.annotations.NullMarked;
