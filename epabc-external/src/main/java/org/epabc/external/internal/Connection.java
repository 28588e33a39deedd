package org.epabc.external.internal;

import static org.epabc.external.internal.Logs.LOG;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Messages to and from one process. They travel over a loopback socket, so that nothing which any library prints can
 * get between them. Values may come through a mapped file instead, which spares the kernel two copies.
 */
final class Connection implements AutoCloseable {
    static final int HELLO = 1;
    static final int SETUP = 2;
    static final int READY = 3;
    static final int SIMULATE = 4;
    static final int SUMMARISE = 5;
    static final int VALUES = 6;
    static final int ERROR = 7;
    static final int STOP = 8;
    private static final int SHARED = 9;
    static final int DESCRIBE = 10;
    static final int ROWS = 11;

    private static final int HEADER = 2 * Integer.BYTES;
    private static final int LARGEST_PAYLOAD = 1 << 28;
    private static final int SHARED_BYTES = 1 << 20;

    /** Asked whenever the other side has been silent for a moment. It throws to give up. */
    @FunctionalInterface
    interface Patience {
        void keepWaiting() throws IOException;
    }

    record Message(int kind, ByteBuffer payload) {}

    private final String token = UUID.randomUUID().toString();
    private final Patience patience;
    private final Selector selector = Selector.open();
    private final ServerSocketChannel listener = ServerSocketChannel.open(StandardProtocolFamily.INET);
    private final Path sharedFile;
    private final ByteBuffer shared;
    private @Nullable SocketChannel channel;
    private ByteBuffer outgoing = ByteBuffer.allocate(0);
    private ByteBuffer incoming = allocate(4096).limit(0);

    Connection(Path folder, Patience patience) throws IOException {
        this.patience = patience;
        // Written in full, because a mapped page that a full disk cannot take would crash the script.
        sharedFile = Files.write(Files.createTempFile(folder, "values", null), new byte[SHARED_BYTES]);
        try (FileChannel file = FileChannel.open(sharedFile)) {
            shared = file.map(FileChannel.MapMode.READ_ONLY, 0, SHARED_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        }
        // Not getLoopbackAddress, which may be IPv6.
        InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
        listener.bind(new InetSocketAddress(loopback, 0)).configureBlocking(false);
    }

    /** The environment variables that tell a process where to connect. */
    Map<String, String> address() {
        return Map.of(
                "EPABC_SHARED",
                sharedFile.toString(),
                "EPABC_PROTOCOL",
                "1",
                "EPABC_PORT",
                Integer.toString(listener.socket().getLocalPort()),
                "EPABC_TOKEN",
                token);
    }

    /** Takes one connection, which must know the token, and stops listening. */
    void accept() throws IOException {
        SelectionKey listening = listener.register(selector, SelectionKey.OP_ACCEPT);
        SocketChannel accepted;
        while ((accepted = listener.accept()) == null) {
            await(listening, SelectionKey.OP_ACCEPT);
        }
        channel = accepted;
        listener.close();
        accepted.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
        accepted.register(selector, SelectionKey.OP_READ);
        Message hello = receive();
        if (hello.kind() != HELLO || !hello.payload().equals(StandardCharsets.UTF_8.encode(token))) {
            throw new ProtocolException("its first message was not HELLO with the value of EPABC_TOKEN");
        }
    }

    boolean isAccepted() {
        return channel != null;
    }

    void send(int kind, String text) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        write(room(HEADER + bytes.length).putInt(kind).putInt(bytes.length).put(bytes));
    }

    void send(int kind, double[] numbers) throws IOException {
        int size = numbers.length * Double.BYTES;
        ByteBuffer message = room(HEADER + size).putInt(kind).putInt(size);
        message.asDoubleBuffer().put(numbers);
        write(message);
    }

    /** The next message. Its payload is valid until this connection is used again. */
    Message receive() throws IOException {
        ByteBuffer header = read(HEADER);
        int kind = header.getInt();
        int size = header.getInt();
        if (kind < HELLO || kind > SHARED || size < 0 || size > LARGEST_PAYLOAD) {
            throw new ProtocolException("it sent a header of kind " + kind + " and size " + size);
        }
        return kind == SHARED ? sharedValues(read(size)) : new Message(kind, read(size));
    }

    private Message sharedValues(ByteBuffer payload) throws ProtocolException {
        int size = payload.remaining() == Integer.BYTES ? payload.getInt() : -1;
        if (size < 0 || size > SHARED_BYTES) {
            throw new ProtocolException("it sent SHARED without a size that fits the file");
        }
        return new Message(VALUES, shared.clear().limit(size));
    }

    private void write(ByteBuffer message) throws IOException {
        SocketChannel open = Objects.requireNonNull(channel);
        message.rewind();
        while (message.hasRemaining()) {
            if (open.write(message) == 0) {
                await(open.keyFor(selector), SelectionKey.OP_WRITE);
            }
        }
    }

    /** Waits before it reads, and takes all that has come, so that a short answer costs two system calls. */
    private ByteBuffer read(int size) throws IOException {
        SocketChannel open = Objects.requireNonNull(channel);
        if (incoming.remaining() < size) {
            incoming = incoming.capacity() < size
                    ? allocate(Math.max(size, 2 * incoming.capacity())).put(incoming)
                    : incoming.compact();
            while (incoming.position() < size) {
                await(open.keyFor(selector), SelectionKey.OP_READ);
                if (open.read(incoming) < 0) {
                    throw new EOFException();
                }
            }
            incoming.flip();
        }
        int start = incoming.position();
        return incoming.position(start + size).slice(start, size).order(ByteOrder.LITTLE_ENDIAN);
    }

    private void await(SelectionKey key, int operation) throws IOException {
        key.interestOps(operation);
        if (selector.select(ready -> {}, 100) == 0) {
            patience.keepWaiting();
        }
    }

    private ByteBuffer room(int size) {
        if (outgoing.capacity() < size) {
            outgoing = allocate(Math.max(size, 2 * outgoing.capacity()));
        }
        return outgoing.clear().limit(size);
    }

    private static ByteBuffer allocate(int size) {
        return ByteBuffer.allocateDirect(size).order(ByteOrder.LITTLE_ENDIAN);
    }

    @Override
    public void close() {
        Reaper.clear(sharedFile);
        for (Closeable part : channel == null ? List.of(selector, listener) : List.of(selector, listener, channel)) {
            try {
                part.close();
            } catch (IOException e) {
                LOG.debug("A socket could not be closed.", e);
            }
        }
    }
}
