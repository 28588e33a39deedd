package org.epabc.api;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates and times in their usual spellings, as days since 1970. NaN stands for a text that is neither. */
final class Dates {
    private static final Pattern TIME = Pattern.compile(
            "(\\d{1,2}):(\\d\\d)(?::(\\d\\d(?:\\.\\d+)?))?\\s*([ap]m)?\\s*(?:[a-z]{1,5})?\\s*(?:([+-])(\\d\\d):?(\\d\\d)?)?");
    private static final Pattern WORD = Pattern.compile("\\d+|[a-z]+");
    private static final Pattern FILLER = Pattern.compile("st|nd|rd|th|of|at|t|(mon|tue|wed|thu|fri|sat|sun)[a-z]*");
    private static final int LONGEST = 60;
    private static final double SECONDS = 86_400;

    /** Where the year, the month and the day stand among three numbers. */
    enum Order {
        DAY_FIRST(2, 1, 0),
        MONTH_FIRST(2, 0, 1),
        YEAR_FIRST(0, 1, 2);

        private final int year;
        private final int month;
        private final int day;

        Order(int year, int month, int day) {
            this.year = year;
            this.month = month;
            this.day = day;
        }
    }

    private final Order order;
    /** A year of two digits is in the century that puts it nearest to the year before it. */
    private int lastYear = 2000;

    private Dates(Order order) {
        this.order = order;
    }

    /** Each way to read all the cells of a column as dates, with NaN for the missing ones. */
    static List<double[]> readings(Table data, int column) {
        List<double[]> readings = new ArrayList<>();
        for (Order order : Order.values()) {
            double[] days = new Dates(order).read(data, column);
            // Nearly any 31/01/20 could be a day of 2031, which spreads the rows over decades.
            boolean likely = order != Order.YEAR_FIRST || readings.stream().allMatch(other -> span(days) < span(other));
            if (days.length > 0 && likely && readings.stream().noneMatch(other -> Arrays.equals(other, days))) {
                readings.add(days);
            }
        }
        return readings;
    }

    /** A time of day alone, as a share of the day. */
    static double timeOfDay(String cell) {
        Matcher time = TIME.matcher(cell.strip().toLowerCase(Locale.ROOT));
        return cell.length() <= LONGEST && time.matches() ? share(time) : Double.NaN;
    }

    /** A month's number from its English name or the start of that, and else 0. */
    static int month(String word) {
        String start = word.strip().toUpperCase(Locale.ROOT);
        return Arrays.stream(Month.values())
                .filter(month -> start.length() >= 3 && month.name().startsWith(start))
                .mapToInt(Month::getValue)
                .findFirst()
                .orElse(0);
    }

    static double of(int year, int month, int day) {
        try {
            return (double) LocalDate.of(year, month, day).toEpochDay();
        } catch (DateTimeException noSuchDay) {
            return Double.NaN;
        }
    }

    /** Empty if a cell is no date. */
    private double[] read(Table data, int column) {
        double[] days = new double[data.rows()];
        for (int row = 0; row < days.length; row++) {
            days[row] = parse(data.text(row, column));
            if (Double.isNaN(days[row]) && !data.isMissing(row, column)) {
                return new double[0];
            }
        }
        return Arrays.stream(days).allMatch(Double::isNaN) ? new double[0] : days;
    }

    private double parse(String cell) {
        if (cell.length() > LONGEST) {
            return Double.NaN;
        }
        String text = cell.toLowerCase(Locale.ROOT);
        Matcher time = TIME.matcher(text);
        double share = 0;
        if (time.find()) {
            share = share(time);
            text = text.substring(0, time.start()) + " " + text.substring(time.end());
        }
        List<String> numbers = new ArrayList<>();
        List<String> words = new ArrayList<>();
        WORD.matcher(text)
                .results()
                .map(MatchResult::group)
                .filter(word -> !FILLER.matcher(word).matches())
                .forEach(word -> (Character.isDigit(word.charAt(0)) ? numbers : words).add(word));
        if (words.size() > 1 || numbers.stream().anyMatch(number -> number.length() > 8)) {
            return Double.NaN;
        }
        return share + (words.isEmpty() ? ofNumbers(numbers) : ofWord(words.get(0), numbers));
    }

    private double ofNumbers(List<String> numbers) {
        if (numbers.size() == 1 && numbers.get(0).length() == 8) {
            String digits = numbers.get(0);
            int first = order == Order.YEAR_FIRST ? 4 : 2;
            return ofNumbers(List.of(
                    digits.substring(0, first), digits.substring(first, first + 2), digits.substring(first + 2)));
        }
        if (numbers.size() == 2) {
            return ofWord("m", numbers);
        }
        if (numbers.size() != 3) {
            return Double.NaN;
        }
        Order used = numbers.get(0).length() == 4 ? Order.YEAR_FIRST : order;
        return date(numbers.get(used.year), Integer.parseInt(numbers.get(used.month)), numbers.get(used.day));
    }

    /** A date with a month's name, or a year's quarter, month or week, as in 2020Q1, 2020M01 and 2020-W05. */
    private double ofWord(String word, List<String> numbers) {
        int month = month(word);
        if (month > 0 && numbers.size() == 1) {
            return order == Order.MONTH_FIRST && numbers.get(0).length() <= 2
                    ? date("2000", month, numbers.get(0))
                    : date(numbers.get(0), month, "1");
        }
        if (numbers.size() != 2) {
            return Double.NaN;
        }
        boolean yearFirst = numbers.get(0).length() == 4 || (month > 0 && order == Order.YEAR_FIRST);
        String year = numbers.get(yearFirst ? 0 : 1);
        String part = numbers.get(yearFirst ? 1 : 0);
        if (month > 0) {
            return date(year, month, part);
        }
        if (year.length() != 4 || part.length() > 2) {
            return Double.NaN;
        }
        int count = Integer.parseInt(part);
        return switch (word) {
            case "m" -> date(year, count, "1");
            case "q" -> date(year, 3 * count - 2, "1");
            case "w" ->
                count < 1 || count > 53
                        ? Double.NaN
                        : (double) LocalDate.of(Integer.parseInt(year), 1, 4)
                                .plusWeeks(count - 1)
                                .with(ChronoField.DAY_OF_WEEK, 1)
                                .toEpochDay();
            default -> Double.NaN;
        };
    }

    private double date(String year, int month, String day) {
        if ((year.length() != 2 && year.length() != 4) || day.length() > 2) {
            return Double.NaN;
        }
        int written = Integer.parseInt(year);
        lastYear = year.length() == 4 ? written : lastYear - 50 + Math.floorMod(written - lastYear + 50, 100);
        return of(lastYear, month, Integer.parseInt(day));
    }

    private static double share(Matcher time) {
        int hour = Integer.parseInt(time.group(1));
        if (time.group(4) != null) {
            hour = hour % 12 + (time.group(4).equals("pm") ? 12 : 0);
        }
        double offset =
                (3600 * number(time.group(6)) + 60 * number(time.group(7))) * ("-".equals(time.group(5)) ? -1 : 1);
        return (3600.0 * hour + 60 * number(time.group(2)) + number(time.group(3)) - offset) / SECONDS;
    }

    private static double number(@Nullable String digits) {
        return digits == null ? 0 : Double.parseDouble(digits);
    }

    private static double span(double[] days) {
        DoubleSummaryStatistics known =
                Arrays.stream(days).filter(day -> !Double.isNaN(day)).summaryStatistics();
        return known.getMax() - known.getMin();
    }
}
