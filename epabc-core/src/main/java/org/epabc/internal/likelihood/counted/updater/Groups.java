package org.epabc.internal.likelihood.counted.updater;

import java.util.List;
import org.epabc.api.Simulations;

/** The sites that share each simulator, with each site's group and its row within the group. */
record Groups(List<int[]> members, int[] groupOf, int[] rowOf) {
    static Groups of(Simulations simulations) {
        Groups groups = new Groups(simulations.groups(), new int[simulations.sites()], new int[simulations.sites()]);
        for (int group = 0; group < groups.members.size(); group++) {
            int[] sites = groups.members.get(group);
            for (int row = 0; row < sites.length; row++) {
                groups.groupOf[sites[row]] = group;
                groups.rowOf[sites[row]] = row;
            }
        }
        return groups;
    }
}
