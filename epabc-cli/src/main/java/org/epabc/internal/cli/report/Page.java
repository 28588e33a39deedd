package org.epabc.internal.cli.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

/** Puts the styles, the data, D3 and the page's scripts into one HTML file. */
final class Page {
    private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";

    private final StringBuilder data = new StringBuilder();
    private final StringBuilder scripts = new StringBuilder();

    Page() {
        scripts("common", "page", "format", "scales", "densities", "marks", "panel", "figure");
        scripts("common", "ranks", "warnings", "provenance");
    }

    /** Adds JSON that the scripts read by its id. */
    Page data(String id, String json) {
        // In JSON a '<' stands only inside strings, where its escape means the same and cannot end the element.
        data.append("<script type=\"application/json\" id=\"data-")
                .append(id)
                .append("\">")
                .append(json.replace("<", "\\u003c"))
                .append("</script>\n");
        return this;
    }

    /** Adds scripts, which share one scope and run in this order. */
    Page scripts(String folder, String... names) {
        for (String name : names) {
            scripts.append(resource(folder + "/" + name + ".js")).append('\n');
        }
        return this;
    }

    String html() {
        return resource("page.html")
                .replace("{{style}}", "<style>\n" + resource("page.css") + "</style>")
                .replace("{{scripts}}", library() + "<script>\n\"use strict\";\n" + scripts + "</script>")
                // Last, so that users' text is never searched for a placeholder.
                .replace("{{data}}", data);
    }

    private static String library() {
        return "<script>\n/* D3, under the ISC licence:\n\n" + resource(D3 + "LICENSE") + "*/\n"
                + resource(D3 + "dist/d3.min.js") + "</script>\n";
    }

    private static String resource(String name) {
        try (InputStream in = Page.class.getResourceAsStream(name)) {
            if (in == null) {
                throw new IllegalStateException("this build of epabc lacks the report's resource " + name);
            }
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
