/**
 * Runs tasks in other processes, whichever framework reaches them. The driver's side is {@link
 * org.epabc.internal.remote.RemoteExecutor} and a worker's is {@link org.epabc.internal.remote.Host}. Internal: it may
 * change in any release.
 */
@NullMarked
package org.epabc.internal.remote;

import org.jspecify.annotations.NullMarked;
