package org.epabc.internal.cli.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

/** Puts the styles, the data, D3 and the page's scripts into one HTML file. */
final class Page {
    private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";
    private static final String PLACEHOLDER = "{{contents}}";

    private final StringBuilder data = new StringBuilder();
    private final StringBuilder scripts = new StringBuilder();

    Page() {
        scripts("common", "page", "format", "scales", "densities", "marks", "panel", "figure");
        scripts("common", "ranks", "curves", "warnings", "provenance", "intervals", "selection");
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

    /** Only the small template is searched for its placeholder: a cold JVM is slow to scan the rest. */
    String html() {
        String template = resource("page.html");
        int at = template.indexOf(PLACEHOLDER);
        return String.join(
                "\n",
                template.substring(0, at),
                "<style>",
                resource("page.css"),
                "</style>",
                data,
                "<script>\n/* D3, under the ISC licence:",
                resource(D3 + "LICENSE"),
                "*/",
                resource(D3 + "dist/d3.min.js"),
                "</script>\n<script>\n\"use strict\";",
                scripts,
                "</script>",
                template.substring(at + PLACEHOLDER.length()));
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
