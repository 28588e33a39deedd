package org.epabc.internal.spark;

import org.apache.spark.api.java.function.VoidFunction;

/**
 * What Spark runs on a worker to close a shipment's host. A lambda would have the worker load the class that it was
 * written in, and with it parts of epabc that are not on Spark's class path.
 */
record ReleaseHost() implements VoidFunction<String> {
    @Override
    public void call(String shipment) {
        Hosts.release(shipment);
    }
}
