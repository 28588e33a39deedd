/**
 * Turns requests for simulations into tasks, runs them on an executor and keeps the budget. Internal: it may change in
 * any release.
 */
@NullMarked
package org.epabc.internal.simulation;

import org.jspecify.annotations.NullMarked;
