/** What draws that no member was trained on say of a trained likelihood. */
@NullMarked
package org.epabc.internal.learning.fresh;

import org.jspecify.annotations.NullMarked;
