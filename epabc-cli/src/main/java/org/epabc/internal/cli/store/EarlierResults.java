package org.epabc.internal.cli.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The numbered folders, within an output folder, that keep the results which a resume replaces. */
final class EarlierResults {
    private static final String PREFIX = "earlier-";
    private static final Pattern NAME = Pattern.compile(PREFIX + "([0-9]{1,18})", Pattern.CASE_INSENSITIVE);

    private EarlierResults() {}

    /** Whether two JSON results differ at most in the record of the command that made them. */
    static boolean isSameAnswer(Path one, Path other) {
        ObjectMapper json = new ObjectMapper();
        try {
            return json.readTree(one.toFile()) instanceof ObjectNode a
                    && json.readTree(other.toFile()) instanceof ObjectNode b
                    && a.<JsonNode>without("run").equals(b.without("run"));
        } catch (IOException e) {
            return false;
        }
    }

    /** Copies files of the folder into the next numbered one, which appears whole or not at all, and returns that. */
    static Path keep(Path folder, List<String> names) throws IOException {
        Path draft = folder.resolve(".earlier.part");
        remove(draft); // left by a kill, while the originals were still in place
        Files.createDirectory(draft);
        try {
            for (String name : names) {
                copy(folder.resolve(name), draft.resolve(name));
            }
            return Files.move(draft, folder.resolve(PREFIX + (lastNumber(folder) + 1)), StandardCopyOption.ATOMIC_MOVE);
        } finally {
            remove(draft);
        }
    }

    private static void copy(Path from, Path to) throws IOException {
        try (FileChannel copy = FileChannel.open(to, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            Files.copy(from, Channels.newOutputStream(copy));
            copy.force(true);
        }
        Files.setLastModifiedTime(to, Files.getLastModifiedTime(from));
    }

    private static long lastNumber(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.map(entry -> NAME.matcher(entry.getFileName().toString()))
                    .filter(Matcher::matches)
                    .mapToLong(name -> Long.parseLong(name.group(1)))
                    .max()
                    .orElse(0);
        }
    }

    private static void remove(Path draft) throws IOException {
        if (Files.isDirectory(draft, LinkOption.NOFOLLOW_LINKS)) {
            try (Stream<Path> files = Files.list(draft)) {
                for (Path file : files.toList()) {
                    Files.delete(file);
                }
            }
        }
        Files.deleteIfExists(draft);
    }
}
