/** The EP loop, for any family, scheduler and updater. Internal: it may change in any release. */
@NullMarked
package org.epabc.internal.engine;

import org.jspecify.annotations.NullMarked;
