package org.epabc.internal.spark;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epabc.api.InputException;

/** A master's address, as Spark spells it. */
record Master(String url) {
    private static final String STANDALONE = "spark://";
    private static final int PATIENCE_MILLIS = 10_000;

    boolean isInProcess() {
        return url.equals("local") || url.startsWith("local[");
    }

    /** Whether everything is on this machine, so that the driver need not listen to the network. */
    boolean isLoopback() {
        return isInProcess() || (!hosts().isEmpty() && hosts().stream().allMatch(Master::isLoopback));
    }

    /** Spark itself would try for a minute, and then not say what it had tried. */
    void requireReachable() {
        List<URI> hosts = hosts();
        List<String> problems = new ArrayList<>();
        for (URI host : hosts) {
            try (Socket socket = new Socket()) {
                socket.connect(
                        new InetSocketAddress(InetAddress.getAllByName(host.getHost())[0], host.getPort()),
                        PATIENCE_MILLIS / hosts.size());
                return;
            } catch (IOException e) {
                problems.add(e instanceof UnknownHostException ? "unknown host " + host.getHost() : e.getMessage());
            }
        }
        if (!problems.isEmpty()) {
            throw unreachable(String.join("; ", problems));
        }
    }

    InputException unreachable(String why) {
        return new InputException("executor.master: cannot reach the Spark master " + url + " (" + why + "). Check the"
                + " address and that the master runs; 'epabc spark-cluster' starts one on this machine.");
    }

    /** The masters of a standalone cluster, which may have several. None for any other kind. */
    private List<URI> hosts() {
        return url.startsWith(STANDALONE)
                ? Arrays.stream(url.substring(STANDALONE.length()).split(",", -1))
                        .map(this::parse)
                        .toList()
                : List.of();
    }

    private URI parse(String address) {
        try {
            URI host = new URI(STANDALONE + address);
            if (host.getHost() == null || host.getPort() < 1 || host.getPort() > 65_535) {
                throw new URISyntaxException(address, "no host and port");
            }
            return host;
        } catch (URISyntaxException e) {
            throw new InputException("executor.master: '" + url + "' is no address. Write spark://host:port.", e);
        }
    }

    private static boolean isLoopback(URI host) {
        try {
            return InetAddress.getAllByName(host.getHost())[0].isLoopbackAddress();
        } catch (UnknownHostException e) {
            return false;
        }
    }
}
