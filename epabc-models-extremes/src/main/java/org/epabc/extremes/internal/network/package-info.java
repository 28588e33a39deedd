/** The distances between stations, and functions of distance over all their pairs. */
@NullMarked
package org.epabc.extremes.internal.network;

import org.jspecify.annotations.NullMarked;
