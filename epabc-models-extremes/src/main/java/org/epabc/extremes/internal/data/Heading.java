package org.epabc.extremes.internal.data;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.epabc.api.Table;

/**
 * What a column holds, by the names that weather services and their users give it. Names are compared without letter
 * case, accents, punctuation and bracketed units. Each kind lists its patterns from the surest to the least sure.
 */
enum Heading {
    STATION(
            "station",
            ".*(stations?|site|gau?ge)(id|no|nr|num|number|code|abbr)|(id|no|num|code)(station|site|poste)"
                    + "|(sta|stat|stn|st)(id|no|nr|num|code)|stationsnummer|climateid|indicativo|stn|site|gau?ge|stations",
            "id|code|wmo(id)?|icao|usaf",
            "(stations?|sta|stn|site|gau?ge)?(name|nm)|nom(usuel)?|nombre|estacion|stazione"),
    YEAR("(water|hydro(logical)?)(year|yr)|wy", "year|yr|yyyy|jahr|jaar|annee|aaaa|ano|anno", "season|block|.+year"),
    DATE(
            "date|datum|fecha|yyyymm(dd)?|aaaamm(jj)?",
            "time|date.+|.+date|.*(datetime|timestamp)|messdatum.*|(peak|obs)dt|day"),
    LONGITUDE(
            "lon|longitude", "(dec|geo|station|site)?(lon|long|lng|longitude?|longitudine|lae?nge)" + Heading.DEGREES),
    LATITUDE("lat|latitude", "(dec|geo|station|site)?(lat|latitude?|latitudine|breite)" + Heading.DEGREES),
    EASTING("x", "easting(k?m)?|x(k?m|coord(inate)?)|(utm|coord)x"),
    NORTHING("y", "northing(k?m)?|y(k?m|coord(inate)?)|(utm|coord)y"),
    VALUE(
            "(data|obs)?(value|val)|wert|valeur|valor|waarde|(annual|yearly|a)?max(imum|ima)?",
            ".*(prcp|precip|rain|flow|discharge|gust|wind|temp|snow|level|stage|max).*|peak(va)?|rr|rs|tx|fx|emx[pt]"),
    /** Numbers that come with a value: its time of year, its place, its source and its quality. */
    ASIDE(
            "|index|row(names)?|unnamed\\d*|\\d+|month|mm|dd|hour|doy|elev(ation)?(k?m)?|alt(itude|i)?|hght|height|souid"
                    + "|n|n(days|obs|missing)|q[cn]?\\d*|q(rr|tx|tn|fx|sd)|.*(flag|quality|attributes|count|status|cd|complete(ness)?)");

    private static final String DEGREES = "(deg(rees)?|dd|dec|dms|va|wgs84|east|north|[en])?";
    private static final Pattern IGNORED = Pattern.compile("(?<=\\S)\\s*(\\(.*\\)|\\[.*])|[^\\p{L}\\p{N}]");

    // Neither the list nor a pattern can be changed.
    @SuppressWarnings("ImmutableEnumChecker")
    private final List<Pattern> patterns;

    Heading(String... patterns) {
        this.patterns = Arrays.stream(patterns).map(Pattern::compile).toList();
    }

    /** The columns of this kind, the surest first. */
    List<Integer> columns(Table table) {
        return IntStream.range(0, patterns.size())
                .boxed()
                .flatMap(rank -> columns(table, rank).stream())
                .distinct()
                .toList();
    }

    /** Those among some columns that are surest to be of this kind. */
    List<Integer> surest(Table table, List<Integer> among) {
        return IntStream.range(0, patterns.size())
                .mapToObj(rank ->
                        columns(table, rank).stream().filter(among::contains).toList())
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    boolean matches(String name) {
        String key = key(name);
        return patterns.stream().anyMatch(pattern -> pattern.matcher(key).matches());
    }

    private List<Integer> columns(Table table, int rank) {
        return IntStream.range(0, table.columns().size())
                .filter(column -> patterns.get(rank)
                        .matcher(key(table.columns().get(column)))
                        .matches())
                .boxed()
                .toList();
    }

    private static String key(String name) {
        String plain = Normalizer.normalize(name, Normalizer.Form.NFD).toLowerCase(Locale.ROOT);
        return IGNORED.matcher(plain).replaceAll("");
    }
}
