/** Batches of work, their bytes, the budget and the threads that run them. */
@NullMarked
package org.epabc.internal.tasks;

import org.jspecify.annotations.NullMarked;
