/** The part of a law that regression explains, in double precision. */
@NullMarked
package org.epabc.emulator.internal.linear;

import org.jspecify.annotations.NullMarked;
