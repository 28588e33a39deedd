/** Runs simulations on this machine. Internal: it may change in any release. */
@NullMarked
package org.epabc.internal.execution;

import org.jspecify.annotations.NullMarked;
