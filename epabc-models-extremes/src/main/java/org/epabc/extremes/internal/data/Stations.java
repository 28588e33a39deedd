package org.epabc.extremes.internal.data;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.epabc.extremes.internal.network.Network;
import org.jspecify.annotations.Nullable;

/** The table of stations: their names, and their places on a plane or on the globe. Immutable. */
public final class Stations {
    /** The most stations in one fit. Each thread holds about 20 bytes for each station squared. */
    public static final int LIMIT = 2000;

    private static final Pattern NOT_IN_R_NAMES = Pattern.compile("[^\\p{L}\\p{N}_]");

    /** A whole number, as R's read.csv, a spreadsheet or pandas may have left it: X007, 7, 7.0. */
    private static final Pattern WHOLE_NUMBER = Pattern.compile("[Xx']?0*(\\d+)([.,]0)?");

    private final Table table;
    private final Coordinates coordinates;
    private final int nameColumn;

    /** Each station's first row. */
    private final List<Integer> rows = new ArrayList<>();

    private final Map<String, Integer> byName = new HashMap<>();
    private final Map<String, List<Integer>> byLooseName = new HashMap<>();
    private final Map<String, List<Integer>> byNumber = new HashMap<>();

    private record Measured(int[] stations, Network network) {}

    /** Simulated copies of a table all ask for its network. */
    private volatile @Nullable Measured last;

    public Stations(Table table) {
        this(table, nameColumn(table), Coordinates.in(table));
    }

    private Stations(Table table, int nameColumn, Coordinates coordinates) {
        this.table = table;
        this.nameColumn = nameColumn;
        this.coordinates = coordinates;
        for (int row = 0; row < table.rows(); row++) {
            index(row);
        }
    }

    public String source() {
        return table.source();
    }

    public int count() {
        return rows.size();
    }

    public String name(int station) {
        return table.text(rows.get(station), nameColumn).strip();
    }

    public boolean isOnGlobe() {
        return coordinates.onGlobe();
    }

    /** The unit of distance, as an axis would name it. */
    public String unit() {
        return isOnGlobe() ? "km" : "unit of x and y";
    }

    /** A station's x and y, or its longitude and latitude. */
    public double[] place(int station) {
        return coordinates.place(rows.get(station), name(station));
    }

    /** One row for each station, with degrees and minutes written as the numbers that a formula needs. */
    Table covariates() {
        List<List<String>> cells = new ArrayList<>();
        for (int station = 0; station < count(); station++) {
            List<String> own = new ArrayList<>();
            for (int column = 0; column < table.columns().size(); column++) {
                own.add(table.text(rows.get(station), column));
            }
            double[] place = place(station);
            own.set(coordinates.xColumn(), Double.toString(place[0]));
            own.set(coordinates.yColumn(), Double.toString(place[1]));
            cells.add(own);
        }
        return Table.ofText(
                source(),
                table.columns(),
                cells,
                rows.stream().mapToInt(table::line).toArray());
    }

    /** Refuses a covariate that changes between the rows of a station which is listed again. */
    void requireOneValueEach(List<String> covariates) {
        for (String name : covariates) {
            int column = name.equals("year") ? -1 : table.find(name);
            for (int row = 0; row < table.rows() && column >= 0; row++) {
                int first = rows.get(find(table.text(row, nameColumn)));
                if (!table.text(row, column)
                        .strip()
                        .equals(table.text(first, column).strip())) {
                    throw table.refuse(
                            row,
                            column,
                            "differs from this station's value on line " + table.line(first) + ". A surface takes one"
                                    + " value for each station, and of what changes in time only the year");
                }
            }
        }
    }

    public double distance(double[] place, double[] other) {
        return coordinates.distance(place, other);
    }

    /** The station that the data name so, or -1 if there is not just one. */
    int find(String label) {
        List<Integer> found = resembling(label);
        return found.size() == 1 ? found.get(0) : -1;
    }

    /** The stations that match a label most closely: exactly, or but for what R does to it, or as a number. */
    List<Integer> resembling(String label) {
        Integer exact = byName.get(label.strip());
        if (exact != null) {
            return List.of(exact);
        }
        return byLooseName.getOrDefault(loose(label), byNumber.getOrDefault(number(label), List.of()));
    }

    long countFound(Collection<String> labels) {
        return labels.stream().filter(label -> find(label) >= 0).count();
    }

    /** A table may have ids beside names. These are its stations under the column that knows most of the labels. */
    Stations namedAs(Collection<String> labels) {
        Stations best = this;
        for (int column : Heading.STATION.columns(table)) {
            try {
                Stations other = column == nameColumn ? this : new Stations(table, column, coordinates);
                best = other.countFound(labels) > best.countFound(labels) ? other : best;
            } catch (InputException gapsOrRepeats) {
                // Such a column names no stations.
            }
        }
        return best;
    }

    /**
     * The network of some stations. Only they need coordinates.
     *
     * @throws InputException if there are too few or too many, one has no valid place, or two share a place
     */
    public Network network(int[] stations) {
        Measured known = last;
        if (known == null || !Arrays.equals(known.stations(), stations)) {
            known = new Measured(stations.clone(), measure(stations));
            last = known;
        }
        return known.network();
    }

    private Network measure(int[] stations) {
        requireCount(stations.length, source());
        double[][] places = Arrays.stream(stations).mapToObj(this::place).toArray(double[][]::new);
        double[][] distances = new double[stations.length][stations.length];
        for (int j = 0; j < stations.length; j++) {
            for (int k = 0; k < j; k++) {
                distances[j][k] = distances[k][j] = coordinates.distance(places[j], places[k]);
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

    private static int nameColumn(Table table) {
        List<Integer> found = Heading.STATION.columns(table);
        return found.isEmpty() || table.find("station") >= 0 ? table.column("station") : found.get(0);
    }

    /** A station may be listed again at the same place, as it is in a long table that has coordinates. */
    private void index(int row) {
        String name = table.text(row, nameColumn).strip();
        if (name.isEmpty()) {
            throw table.refuse(row, nameColumn, "is no name. Name the station, or remove its row");
        }
        Integer earlier = byName.putIfAbsent(name, count());
        if (earlier == null) {
            byLooseName.computeIfAbsent(loose(name), key -> new ArrayList<>()).add(count());
            byNumber.computeIfAbsent(number(name), key -> new ArrayList<>()).add(count());
            rows.add(row);
        } else if (!coordinates.areWrittenAlike(rows.get(earlier), row)) {
            throw table.refuse(
                    row, nameColumn, "is also on line " + line(earlier) + ", at another place. List each station once");
        }
    }

    /** Ignores letter case, and what R's read.csv does to a header: {@code De.Kooy}, {@code X007}. */
    private static String loose(String name) {
        String lower = Normalizer.normalize(name.strip(), Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
        String dotted = NOT_IN_R_NAMES.matcher(lower).replaceAll(".");
        return dotted.isEmpty() || Character.isLetter(dotted.charAt(0)) ? dotted : "x" + dotted;
    }

    private static String number(String name) {
        Matcher number = WHOLE_NUMBER.matcher(name.strip());
        return number.matches() ? number.group(1) : name;
    }

    private int line(int station) {
        return table.line(rows.get(station));
    }

    private void requireApart(int first, int second, double distance) {
        if (distance > 0 && distance < Double.POSITIVE_INFINITY) {
            return;
        }
        throw new InputException(source() + ", lines " + line(first) + " and " + line(second)
                + ": stations '" + name(first) + "' and '" + name(second) + "' are "
                + (distance == 0
                        ? "at the same place, where the model gives them equal values. Correct the coordinates, or"
                                + " keep only one of them in the data."
                        : "too far apart to measure. Correct the coordinates."));
    }
}
