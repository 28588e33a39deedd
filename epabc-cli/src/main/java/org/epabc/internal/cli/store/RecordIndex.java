package org.epabc.internal.cli.store;

/** Where each record of the journal starts, by the first half of its key. Two flat arrays: at most 64 bytes a record. */
final class RecordIndex {
    static final long ABSENT = -1;

    private long[] keys = new long[16];
    /** Each offset plus one, so that 0 marks a free slot. */
    private long[] places = new long[16];

    private int size;

    int size() {
        return size;
    }

    boolean isEmpty() {
        return size == 0;
    }

    long get(long key) {
        return places[slot(key)] - 1;
    }

    void put(long key, long offset) {
        if (2 * size >= keys.length) {
            grow();
        }
        int slot = slot(key);
        if (places[slot] == 0) {
            size++;
        }
        keys[slot] = key;
        places[slot] = offset + 1;
    }

    /** Keys are hashes already, so their low bits serve as they are. */
    private int slot(long key) {
        int mask = keys.length - 1;
        int slot = (int) key & mask;
        while (places[slot] != 0 && keys[slot] != key) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private void grow() {
        long[] oldKeys = keys;
        long[] oldPlaces = places;
        keys = new long[2 * oldKeys.length];
        places = new long[keys.length];
        for (int old = 0; old < oldKeys.length; old++) {
            if (oldPlaces[old] != 0) {
                int slot = slot(oldKeys[old]);
                keys[slot] = oldKeys[old];
                places[slot] = oldPlaces[old];
            }
        }
    }
}
