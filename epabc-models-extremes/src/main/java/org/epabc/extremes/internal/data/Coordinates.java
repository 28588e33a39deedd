package org.epabc.extremes.internal.data;

import java.util.List;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Table;

/** The two columns that place each station on a plane, or on the globe. */
record Coordinates(Table table, boolean onGlobe, int xColumn, int yColumn) {
    private static final double EARTH_RADIUS = 6371;

    static Coordinates in(Table table) {
        if (table.find("x") >= 0 && table.find("y") >= 0) {
            if (table.find("lon") >= 0 && table.find("lat") >= 0) {
                throw new InputException(table.source() + " has both x, y and lon, lat, so the unit of distance is not"
                        + " clear. Remove or rename one pair of columns.");
            }
            return new Coordinates(table, false, table.find("x"), table.find("y"));
        }
        boolean onGlobe = !Heading.LONGITUDE.columns(table).isEmpty()
                && !Heading.LATITUDE.columns(table).isEmpty();
        return onGlobe
                ? new Coordinates(table, true, column(table, Heading.LONGITUDE), column(table, Heading.LATITUDE))
                : new Coordinates(table, false, column(table, Heading.EASTING), column(table, Heading.NORTHING));
    }

    /** The place in one row, whose station has this name. */
    double[] place(int row, String name) {
        double x = coordinate(row, xColumn, name, "EW");
        double y = coordinate(row, yColumn, name, "NS");
        if (onGlobe && Math.abs(y) > 90) {
            throw table.refuse(
                    row,
                    yColumn,
                    "is no latitude for station '" + name
                            + "'. Give degrees from -90 to 90, and check that lon and lat are not swapped");
        }
        if (onGlobe && Math.abs(x) > 360) {
            throw table.refuse(
                    row,
                    xColumn,
                    "is no longitude for station '" + name
                            + "'. Give degrees from -360 to 360, or name projected coordinates x and y");
        }
        return new double[] {x, y};
    }

    boolean areWrittenAlike(int row, int other) {
        return IntStream.of(xColumn, yColumn)
                .allMatch(column -> table.text(row, column).equals(table.text(other, column)));
    }

    double distance(double[] a, double[] b) {
        if (!onGlobe) {
            return StrictMath.hypot(a[0] - b[0], a[1] - b[1]);
        }
        double haversine = haversine(a[1] - b[1])
                + StrictMath.cos(Math.toRadians(a[1])) * StrictMath.cos(Math.toRadians(b[1])) * haversine(a[0] - b[0]);
        double kilometres = 2 * EARTH_RADIUS * StrictMath.asin(Math.min(1, Math.sqrt(haversine)));
        // Two spellings of one place, such as longitudes 180 and -180, are apart only by rounding.
        return kilometres < 1e-9 ? 0 : kilometres;
    }

    /** Of two equally sure names, such as lon and longitude, the later counts. */
    private static int column(Table table, Heading heading) {
        List<Integer> found = heading.surest(table, heading.columns(table));
        if (found.isEmpty()) {
            throw new InputException(table.source() + " needs the columns x and y, or lon and lat. Its columns are: "
                    + String.join(", ", table.columns()) + ".");
        }
        int plain = switch (heading) {
            case LONGITUDE -> Math.max(table.find("lon"), table.find("longitude"));
            case LATITUDE -> Math.max(table.find("lat"), table.find("latitude"));
            default -> -1;
        };
        if (plain < 0 && found.size() > 1) {
            throw new InputException(table.source() + " has several columns for one coordinate: "
                    + Listing.ofColumns(table, found) + ". Keep one, which holds the whole coordinate.");
        }
        return plain >= 0 ? plain : found.get(0);
    }

    private double coordinate(int row, int column, String name, String hemispheres) {
        if (table.isMissing(row, column)) {
            throw table.refuse(
                    row,
                    column,
                    "leaves station '" + name
                            + "' without coordinates. Fill them in, or remove the station from the data");
        }
        return onGlobe ? Degrees.read(table, row, column, hemispheres) : table.number(row, column);
    }

    private static double haversine(double degrees) {
        double sine = StrictMath.sin(Math.toRadians(degrees) / 2);
        return sine * sine;
    }
}
