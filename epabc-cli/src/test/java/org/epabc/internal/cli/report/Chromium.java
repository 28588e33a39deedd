package org.epabc.internal.cli.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** One tab of a headless Chromium, driven through its DevTools protocol on the loopback interface. */
final class Chromium implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int PATIENCE_SECONDS = 120;

    private final Process process;
    private final BlockingQueue<String> inbox = new LinkedBlockingQueue<>();
    private final List<JsonNode> events = new ArrayList<>();
    private WebSocket socket;
    private String tab;
    private int calls;

    private Chromium(Process process) {
        this.process = process;
    }

    /** Starts the browser with an empty profile. Without one the test is skipped, except in CI. */
    static Chromium start(Path profile) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                executable().toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--remote-debugging-port=0",
                "--user-data-dir=" + profile));
        if ("root".equals(System.getProperty("user.name"))) {
            command.add("--no-sandbox");
        }
        Chromium browser = new Chromium(new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(profile.resolve("log").toFile())
                .start());
        try {
            browser.attach(browser.address(profile));
            return browser;
        } catch (Exception | AssertionError e) {
            browser.close();
            throw e;
        }
    }

    /** Loads a file in a window of this width, and forgets earlier pages' events. */
    void open(Path page, int width) throws Exception {
        resize(width);
        events.clear();
        call("Page.navigate", Map.of("url", page.toUri().toString()));
        await("Page.loadEventFired");
    }

    void resize(int width) throws Exception {
        call(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
        evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))");
    }

    JsonNode evaluate(String script) throws Exception {
        JsonNode answer =
                call("Runtime.evaluate", Map.of("expression", script, "returnByValue", true, "awaitPromise", true));
        assertThat(answer.get("exceptionDetails")).as(script).isNull();
        return answer.at("/result/value");
    }

    /** The text of each element that a CSS selector matches. */
    List<String> texts(String selector) throws Exception {
        String script = "Array.from(document.querySelectorAll(%s), (node) => node.textContent)";
        return evaluate(script.formatted(JSON.writeValueAsString(selector)))
                .valueStream()
                .map(JsonNode::asText)
                .toList();
    }

    /** Clicks an element and returns the file that this saves. */
    Path download(String selector, Path folder) throws Exception {
        call("Page.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", folder.toString()));
        evaluate("document.querySelector(%s).click()".formatted(JSON.writeValueAsString(selector)));
        String name =
                await("Page.downloadWillBegin").at("/params/suggestedFilename").asText();
        String state;
        do {
            state = await("Page.downloadProgress").at("/params/state").asText();
        } while (state.equals("inProgress"));
        return folder.resolve(name);
    }

    /** Whatever the page has put on the console, exceptions and refused requests included. */
    List<JsonNode> console() {
        return named("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded")
                .toList();
    }

    /** Each address that the page has asked for, its own included. */
    List<String> requests() {
        return named("Network.requestWillBeSent")
                .map(event -> event.at("/params/request/url").asText())
                .filter(url -> !url.startsWith("data:"))
                .toList();
    }

    /** Asks the browser to quit, so that it removes its temporary files, and then ends whatever is left of it. */
    @Override
    public void close() {
        List<ProcessHandle> children = process.descendants().toList();
        if (socket != null) {
            socket.sendText("{\"id\": 0, \"method\": \"Browser.close\"}", true).join();
            process.onExit().completeOnTimeout(process, 20, TimeUnit.SECONDS).join();
        }
        children.forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
    }

    private static Path executable() {
        Optional<Path> found = Arrays.stream(
                        System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .flatMap(folder -> Stream.of("chromium", "chromium-browser").map(name -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
        if (found.isPresent()) {
            return found.get();
        }
        assertThat(System.getenv("CI")).as("CI needs chromium on PATH").isNotEqualTo("true");
        System.err.println("Skipped: the reports were not opened, because chromium is not on PATH.");
        return abort("chromium is not on PATH");
    }

    private URI address(Path profile) throws IOException, InterruptedException {
        Path file = profile.resolve("DevToolsActivePort");
        for (int tries = 0; tries < 10 * PATIENCE_SECONDS && process.isAlive(); tries++) {
            List<String> lines = Files.exists(file) ? Files.readAllLines(file) : List.of();
            if (lines.size() == 2) {
                return URI.create("ws://127.0.0.1:" + lines.get(0) + lines.get(1));
            }
            Thread.sleep(100);
        }
        throw new AssertionError("Chromium did not start: " + Files.readString(profile.resolve("log")));
    }

    private void attach(URI address) throws Exception {
        HttpClient client =
                HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
        socket = client.newWebSocketBuilder()
                .buildAsync(address, new Listener())
                .get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        String target = call("Target.createTarget", Map.of("url", "about:blank"))
                .get("targetId")
                .asText();
        tab = call("Target.attachToTarget", Map.of("targetId", target, "flatten", true))
                .get("sessionId")
                .asText();
        for (String domain : List.of("Page", "Runtime", "Log", "Network")) {
            call(domain + ".enable", Map.of());
        }
    }

    private JsonNode call(String method, Map<String, Object> parameters) throws Exception {
        Map<String, Object> request = new HashMap<>(Map.of("id", ++calls, "method", method, "params", parameters));
        Optional.ofNullable(tab).ifPresent(session -> request.put("sessionId", session));
        socket.sendText(JSON.writeValueAsString(request), true).join();
        JsonNode message = receive();
        while (message.path("id").asInt() != calls) {
            message = receive();
        }
        assertThat(message.get("error")).as(method).isNull();
        return message.get("result");
    }

    /** Takes the first event of this name, which may have come already. */
    private JsonNode await(String name) throws Exception {
        while (named(name).findAny().isEmpty()) {
            receive();
        }
        JsonNode event = named(name).findFirst().orElseThrow();
        events.remove(event);
        return event;
    }

    private JsonNode receive() throws Exception {
        String text = inbox.poll(PATIENCE_SECONDS, TimeUnit.SECONDS);
        assertThat(text).as("a message from Chromium").isNotNull();
        JsonNode message = JSON.readTree(text);
        events.add(message);
        return message;
    }

    private Stream<JsonNode> named(String... names) {
        return events.stream()
                .filter(event -> List.of(names).contains(event.path("method").asText()));
    }

    private final class Listener implements WebSocket.Listener {
        private final StringBuilder parts = new StringBuilder();

        @Override
        public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
            parts.append(part);
            if (last) {
                inbox.add(parts.toString());
                parts.setLength(0);
            }
            from.request(1);
            return null;
        }
    }
}
