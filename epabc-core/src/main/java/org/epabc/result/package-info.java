/** What a fit returns. The components of these types are the fields of {@code result.json}. */
@NullMarked
package org.epabc.result;

import org.jspecify.annotations.NullMarked;
