package org.epabc.bench.harness;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;

/** The CPU time of the whole process since a start, so that other work on the machine does not count. */
public final class CpuClock {
    private final OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    private final long start = system.getProcessCpuTime();

    public double seconds() {
        return 1e-9 * (double) (system.getProcessCpuTime() - start);
    }
}
