/** From EP's answer and the factors' logs to draws and the evidence, with no Gaussian assumption. */
@NullMarked
package org.epabc.internal.correction;

import org.jspecify.annotations.NullMarked;
