package org.epabc.internal.spark;

import java.io.Serializable;
import org.apache.spark.broadcast.Broadcast;
import scala.Function1;
import scala.collection.Iterator;

/** What Spark runs on a worker, for a partition that holds one parcel. */
record RunParcel(String shipment, Broadcast<byte[]> job) implements Function1<Iterator<byte[]>, byte[]>, Serializable {
    @Override
    public byte[] apply(Iterator<byte[]> partition) {
        return Hosts.of(shipment).apply(job::value, partition.next());
    }
}
