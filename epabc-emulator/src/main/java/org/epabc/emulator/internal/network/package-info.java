/** A small neural network, the laws that its outputs stand for, and its training. */
@NullMarked
package org.epabc.emulator.internal.network;

import org.jspecify.annotations.NullMarked;
