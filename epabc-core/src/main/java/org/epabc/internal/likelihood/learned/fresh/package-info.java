/** What simulations that no member was trained on say of a learned density: its bias, its fit, and what it has never seen. */
@NullMarked
package org.epabc.internal.likelihood.learned.fresh;

import org.jspecify.annotations.NullMarked;
