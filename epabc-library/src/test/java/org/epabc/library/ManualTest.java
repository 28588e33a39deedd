package org.epabc.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The code in the guides is the code of the example projects, which CI builds. */
class ManualTest {
    private static final Path ROOT = Path.of("..");
    private static final Pattern SNIPPET = Pattern.compile("```(?:java|xml)\n(.*?)```", Pattern.DOTALL);
    private static final Pattern SCRIPT = Pattern.compile("```(?:python|r|yaml)\n(.*?)```", Pattern.DOTALL);

    @ParameterizedTest
    @CsvSource({"docs/plugins.md, examples/g-and-k-plugin", "docs/library.md, examples/library"})
    void eachSnippetStandsInAFileOfTheExample(String page, String project) throws IOException {
        List<String> sources = new ArrayList<>();
        try (Stream<Path> files = Files.walk(ROOT.resolve(project))) {
            for (Path file : files.filter(path -> path.toString().endsWith(".java") || path.endsWith("pom.xml"))
                    .toList()) {
                sources.add(squeezed(Files.readString(file)));
            }
        }
        List<MatchResult> snippets = SNIPPET.matcher(
                        Files.readString(ROOT.resolve(page)).replace("\r", ""))
                .results()
                .toList();
        assertThat(snippets)
                .isNotEmpty()
                .allSatisfy(snippet -> assertThat(
                                sources.stream().anyMatch(source -> source.contains(squeezed(snippet.group(1)))))
                        .as(snippet.group(1))
                        .isTrue());
    }

    /** The command line's tests run these examples, and the summaries that follow on the page. */
    @Test
    void eachSimulatorAndRunFileOfTheScriptGuideIsAnExample() throws IOException {
        List<String> sources = new ArrayList<>();
        for (String file : List.of(
                "python-normal/model.py", "python-normal/run.yaml", "r-normal/model.R", "python-ar1/model.py")) {
            String source = Files.readString(ROOT.resolve("examples").resolve(file));
            sources.add(squeezed(source.replaceAll("(?m)^\\s*(#|\"\"\").*$", "")));
        }
        String page = Files.readString(ROOT.resolve("docs/python-and-r.md")).replace("\r", "");
        assertThat(SCRIPT.matcher(
                                page.substring(page.indexOf("## From the command line"), page.indexOf("## Vectorised")))
                        .results()
                        .map(snippet -> squeezed(snippet.group(1))))
                .containsExactlyInAnyOrderElementsOf(sources);
    }

    private static String squeezed(String code) {
        return code.strip().replaceAll("\\s+", " ");
    }
}
