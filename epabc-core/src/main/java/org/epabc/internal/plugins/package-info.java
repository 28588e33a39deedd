/** Finds plugins, checks their options and wires the ones that a run names. Internal: it may change in any release. */
@NullMarked
package org.epabc.internal.plugins;

import org.jspecify.annotations.NullMarked;
