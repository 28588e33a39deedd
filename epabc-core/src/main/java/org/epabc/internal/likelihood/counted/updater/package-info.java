/** The bundled site updaters: rejection (Algorithm 7) and recycling (Algorithm 8). */
@NullMarked
package org.epabc.internal.likelihood.counted.updater;

import org.jspecify.annotations.NullMarked;
