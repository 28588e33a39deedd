/** The site updaters: Algorithms 7 and 8, and weighting for known densities. Internal: it may change in any release. */
@NullMarked
package org.epabc.internal.updater;

import org.jspecify.annotations.NullMarked;
