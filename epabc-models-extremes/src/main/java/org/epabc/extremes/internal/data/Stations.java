package org.epabc.extremes.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.epabc.extremes.internal.network.Network;

/** The table of stations: their names, and their places on a plane or on the globe. Immutable. */
public final class Stations {
    /** The most stations in one fit. Each thread holds about 20 bytes for each station squared. */
    public static final int LIMIT = 2000;

    private static final double EARTH_RADIUS = 6371;

    private final Table table;
    private final int nameColumn;
    private final boolean onGlobe;
    private final int xColumn;
    private final int yColumn;
    private final Map<String, Integer> rowsByName = new HashMap<>();
    private final Map<String, List<Integer>> rowsByLooseName = new HashMap<>();

    public Stations(Table table) {
        this.table = table;
        nameColumn = table.column("station");
        boolean onPlane = table.find("x") >= 0 && table.find("y") >= 0;
        xColumn = onPlane ? table.find("x") : Math.max(table.find("lon"), table.find("longitude"));
        yColumn = onPlane ? table.find("y") : Math.max(table.find("lat"), table.find("latitude"));
        onGlobe = !onPlane;
        if (xColumn < 0 || yColumn < 0) {
            throw new InputException(source() + " needs the columns x and y, or lon and lat. Its columns are: "
                    + String.join(", ", table.columns()) + ".");
        }
        if (onPlane && table.find("lon") >= 0 && table.find("lat") >= 0) {
            throw new InputException(source() + " has both x, y and lon, lat, so the unit of distance is not clear."
                    + " Remove or rename one pair of columns.");
        }
        for (int row = 0; row < table.rows(); row++) {
            index(row);
        }
    }

    public String source() {
        return table.source();
    }

    public int count() {
        return table.rows();
    }

    public String name(int station) {
        return table.text(station, nameColumn).strip();
    }

    /** The unit of distance, as an axis would name it. */
    public String unit() {
        return onGlobe ? "km" : "unit of x and y";
    }

    /** The station that a column of data names, or -1. An exact match wins over a unique loose one. */
    int find(String column) {
        Integer exact = rowsByName.get(column.strip());
        if (exact != null) {
            return exact;
        }
        List<Integer> loose = rowsByLooseName.getOrDefault(loose(column), List.of());
        return loose.size() == 1 ? loose.get(0) : -1;
    }

    /**
     * The network of some stations. Only they need coordinates.
     *
     * @throws InputException if there are too few or too many, one has no valid place, or two share a place
     */
    public Network network(int[] stations) {
        requireCount(stations.length, source());
        double[][] places = Arrays.stream(stations).mapToObj(this::place).toArray(double[][]::new);
        double[][] distances = new double[stations.length][stations.length];
        for (int j = 0; j < stations.length; j++) {
            for (int k = 0; k < j; k++) {
                distances[j][k] = distances[k][j] = distance(places[j], places[k]);
                requireApart(stations[k], stations[j], distances[j][k]);
            }
        }
        return new Network(distances);
    }

    public static void requireCount(int count, String source) {
        if (count < 3) {
            throw new InputException(source + " has " + Listing.count(count, "usable station")
                    + ", and spatial dependence needs at least 3. Add stations.");
        }
        if (count > LIMIT) {
            throw new InputException(source + " has " + count + " stations, and the limit is " + LIMIT
                    + ". Fit a region, or thin the stations.");
        }
    }

    private void index(int row) {
        if (name(row).isEmpty()) {
            throw table.refuse(row, nameColumn, "is no name. Name the station, or remove its row");
        }
        Integer earlier = rowsByName.put(name(row), row);
        if (earlier != null) {
            throw table.refuse(row, nameColumn, "is also on line " + table.line(earlier) + ". List each station once");
        }
        rowsByLooseName
                .computeIfAbsent(loose(name(row)), key -> new ArrayList<>())
                .add(row);
    }

    /** Ignores letter case, and what R's read.csv does to a header: {@code De.Kooy}, {@code X007}. */
    private static String loose(String name) {
        String dotted = name.strip().toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}_]", ".");
        return dotted.isEmpty() || Character.isLetter(dotted.charAt(0)) ? dotted : "x" + dotted;
    }

    private double[] place(int station) {
        double x = coordinate(station, xColumn);
        double y = coordinate(station, yColumn);
        if (onGlobe && Math.abs(y) > 90) {
            throw table.refuse(
                    station,
                    yColumn,
                    "is no latitude for station '" + name(station)
                            + "'. Give degrees from -90 to 90, and check that lon and lat are not swapped");
        }
        if (onGlobe && Math.abs(x) > 360) {
            throw table.refuse(
                    station,
                    xColumn,
                    "is no longitude for station '" + name(station)
                            + "'. Give degrees from -360 to 360, or name projected coordinates x and y");
        }
        return new double[] {x, y};
    }

    private double coordinate(int station, int column) {
        if (table.isMissing(station, column)) {
            throw table.refuse(
                    station,
                    column,
                    "leaves station '" + name(station)
                            + "' without coordinates. Fill them in, or remove the station from the data");
        }
        return table.number(station, column);
    }

    private double distance(double[] a, double[] b) {
        if (!onGlobe) {
            return StrictMath.hypot(a[0] - b[0], a[1] - b[1]);
        }
        double haversine = haversine(a[1] - b[1])
                + StrictMath.cos(Math.toRadians(a[1])) * StrictMath.cos(Math.toRadians(b[1])) * haversine(a[0] - b[0]);
        double kilometres = 2 * EARTH_RADIUS * StrictMath.asin(Math.min(1, Math.sqrt(haversine)));
        // Two spellings of one place, such as longitudes 180 and -180, are apart only by rounding.
        return kilometres < 1e-9 ? 0 : kilometres;
    }

    private static double haversine(double degrees) {
        double sine = StrictMath.sin(Math.toRadians(degrees) / 2);
        return sine * sine;
    }

    private void requireApart(int first, int second, double distance) {
        if (distance > 0 && distance < Double.POSITIVE_INFINITY) {
            return;
        }
        throw new InputException(source() + ", lines " + table.line(first) + " and " + table.line(second)
                + ": stations '" + name(first) + "' and '" + name(second) + "' are "
                + (distance == 0
                        ? "at the same place, where the model gives them equal values. Correct the coordinates, or"
                                + " keep only one of them in the data."
                        : "too far apart to measure. Correct the coordinates."));
    }
}
