package org.epabc.internal.cli.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.api.InputException;

/**
 * Finds a text's delimiter by reading its first rows with each in turn. The right one leaves the most digits in cells
 * that are numbers. Where that ties, as for {@code 1,5}, the column names decide.
 */
final class DelimiterSearch {
    private static final int SAMPLE_ROWS = 200;
    private static final Comparator<Trial> MERIT = Comparator.comparingLong(Trial::digits)
            .thenComparingInt(Trial::namedColumns)
            .thenComparingLong(Trial::regularRows)
            .thenComparing(Trial::delimiter, Comparator.reverseOrder());

    private DelimiterSearch() {}

    static Delimiter find(DelimitedText text, Source source) {
        List<Trial> trials = new ArrayList<>();
        for (Delimiter delimiter : Delimiter.values()) {
            boolean spaced = delimiter == Delimiter.SPACES || delimiter == Delimiter.SPACE;
            if (text.mayHave(delimiter) && (!spaced || trials.stream().noneMatch(Trial::isRegularWithTabs))) {
                attempt(text, delimiter, spaced).filter(Trial::isPlausible).ifPresent(trials::add);
            }
        }
        Delimiter best = trials.stream().max(MERIT).map(Trial::delimiter).orElse(Delimiter.COMMA);
        if (best == Delimiter.COMMA && trials.stream().anyMatch(Trial::isLoneColumnWithCommaInName)) {
            return commaOrNone("two columns", source);
        }
        return best == Delimiter.NONE ? loneColumnOrRowNames(trials, source) : best;
    }

    /** Long texts may hold more words than a table may hold columns, which says nothing against the file. */
    private static Optional<Trial> attempt(DelimitedText text, Delimiter delimiter, boolean spaced) {
        try {
            return Optional.of(Trial.of(delimiter, text.sample(delimiter, SAMPLE_ROWS)));
        } catch (InputException overLimit) {
            if (spaced) {
                return Optional.empty();
            }
            throw overLimit;
        }
    }

    /** Under one name, the lines {@code 1,5 2,7 3,1} are decimal numbers, or R's row names beside whole numbers. */
    private static Delimiter loneColumnOrRowNames(List<Trial> trials, Source source) {
        for (Trial trial : trials) {
            if (trial.fields() == 2 && trial.hasRowCounter()) {
                return trial.delimiter() == Delimiter.COMMA
                        ? commaOrNone("row numbers beside one column", source)
                        : trial.delimiter();
            }
        }
        return Delimiter.NONE;
    }

    private static Delimiter commaOrNone(String withComma, Source source) {
        char decimal = source.format()
                .decimal()
                .orElseThrow(() -> source.refuse("could hold one column with decimal commas, or " + withComma
                        + ". Set tables.delimiter to none for the first, or to comma for the second."));
        return decimal == ',' ? Delimiter.NONE : Delimiter.COMMA;
    }

    /**
     * How a sample reads with one delimiter. It is judged on its later rows, which are free of titles.
     *
     * @param fields the commonest number of cells in those rows
     */
    private record Trial(Delimiter delimiter, Grid grid, int[] body, int fields, long digits) {
        static Trial of(Delimiter delimiter, Grid grid) {
            int[] body = Header.laterRows(grid);
            long digits = Arrays.stream(body)
                    .mapToLong(row -> digitsInNumbers(delimiter, grid.cells(row)))
                    .sum();
            return new Trial(
                    delimiter, grid, body, Header.commonest(Arrays.stream(body).map(grid::fields)), digits);
        }

        private static long digitsInNumbers(Delimiter delimiter, List<String> cells) {
            boolean leavesDelimiters = delimiter.character() == ' '
                    && cells.stream()
                            .anyMatch(cell -> !Cells.isNumber(cell)
                                    && cell.chars().anyMatch(c -> c == ',' || c == ';' || c == '|'));
            return leavesDelimiters
                    ? 0
                    : cells.stream()
                            .filter(Cells::isNumber)
                            .flatMapToInt(String::chars)
                            .filter(Character::isDigit)
                            .count();
        }

        boolean isPlausible() {
            return switch (delimiter) {
                case NONE -> grid.size() > 0;
                case SPACE -> fields > 1 && regularity() == 1;
                default -> fields > 1;
            };
        }

        boolean isRegularWithTabs() {
            return delimiter == Delimiter.TAB
                    && regularity() > 0.9
                    && Arrays.stream(body).anyMatch(row -> grid.width(row) > 1);
        }

        long regularRows() {
            return IntStream.range(0, grid.size())
                    .filter(row -> grid.fields(row) == fields)
                    .count();
        }

        double regularity() {
            return Arrays.stream(body).filter(row -> grid.fields(row) == fields).count() / (double) body.length;
        }

        /** How many cells the last line of the leading text has, if that is as many as the rows have; else 0. */
        int namedColumns() {
            int names = firstNumericRow() - 1;
            boolean fits = names >= 0
                    && (grid.fields(names) == fields
                            || (grid.width(names) > 1 && grid.width(names) == fields - 1)
                            || grid.width(names) == fields);
            return fits
                    ? (int) grid.cells(names).stream()
                            .filter(cell -> !cell.isEmpty())
                            .count()
                    : 0;
        }

        /** As in {@code rain, mm} above {@code 1,5}: a space follows the comma in the name, but never in the rows. */
        boolean isLoneColumnWithCommaInName() {
            int first = firstNumericRow();
            return delimiter == Delimiter.NONE
                    && first > 0
                    && first < grid.size()
                    && grid.cell(first - 1, 0).contains(", ")
                    && IntStream.range(first, grid.size()).noneMatch(row -> Cells.isWord(grid.cell(row, 0)));
        }

        boolean hasRowCounter() {
            List<String> first = IntStream.range(firstNumericRow(), grid.size())
                    .mapToObj(row -> grid.cell(row, 0))
                    .toList();
            return first.size() >= 3 && regularity() == 1 && Cells.isCounter(first);
        }

        private int firstNumericRow() {
            int row = 0;
            while (row < grid.size() && grid.cells(row).stream().anyMatch(Cells::isWord)) {
                row++;
            }
            return row;
        }
    }
}
