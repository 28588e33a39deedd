/** Cuts a summary into single numbers, each of a kind that an emulator can learn. */
@NullMarked
package org.epabc.internal.learning.coding;

import org.jspecify.annotations.NullMarked;
