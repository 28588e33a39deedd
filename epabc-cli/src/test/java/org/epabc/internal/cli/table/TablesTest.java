package org.epabc.internal.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In the cases below a slash with spaces around it is a line end, and an arrow is a tab. */
class TablesTest {
    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "year;level / 1875;1,38 / 1876;2,86 / 1877;-0,5",
                "year→level / 1875→1,38 / 1876→2,86 / 1877→−0,5",
                "year|level / 1875|1.38 / 1876|2.86 / 1877|-0.5",
                "  year   level /   1875    1.38 /   1876→→2.86 /   1877    -0.5",
                "year level / 1875 1,38 / 1876 2,86 / 1877 -0,5",
                "year , level  / 1875 , 1.38 / 1876 , 2.86 / 1877 , -0.5",
                "year,level / 1875,\"1,38\" / 1876,\"2,86\" / 1877,\"-0,5\"",
                "sep=; / year;level / 1875;1.38 / 1876;2.86 / 1877;-0.5",
                "year,level,, / 1875,1.38,, /  / 1876,2.86,, / ,,, / 1877,-0.5,, / ,,, / ",
                ",, / ,year,level / ,1875,1.38 / ,1876,2.86 / ,1877,-0.5",
                "Lake Huron / year,level / 1875,1.38 / 1876,2.86 / 1877,-0.5",
                "Huron / year,level / 1875,1.38 / 1876,2.86 / 1877,-0.5",
                "Lake Huron, 1875 to 1877 /  / year,level / 1875,1.38 / 1876,2.86 / 1877,-0.5",
                "Levels, in feet, of Lake Huron / year,level / 1875,1.38 / 1876,2.86 / 1877,-0.5",
                "Lake Huron; / ; / year;level / 1875;1,38 / 1876;2,86 / 1877;-0,5",
                "Lake Huron / year level / 1875 1.38 / 1876 2.86 / 1877 -0.5",
                "Exported,2024-01-05 / Rows,3 /  / year,level / 1875,1.38 / 1876,2.86 / 1877,-0.5",
                "# a,\"b / # c / year,level / 1875,1.38 / # gauge moved / 1876,2.86 / 1877,-0.5",
                "# year level / 1875 1.38 / 1876 2.86 / 1877 -0.5",
                "# made by numpy / # year,level / 1875,1.38 / 1876,2.86 / 1877,-0.5",
                "year,level / ,- / 1875,1.38 / 1876,2.86 / 1877,-0.5",
                "year,level / ,(ft) / 1875,1.38 / 1876,2.86 / 1877,-0.5 / Total,3.74",
                ",year,level / 0,1875,1.38 / 1,1876,2.86 / 5,1877,-0.5",
                ",Unnamed: 0,year,level / 0,0,1875,1.38 / 1,1,1876,2.86 / 2,2,1877,-0.5",
                "\"\",\"year\",\"level\" / \"1\",1875,1.38 / \"2\",1876,2.86 / \"3\",1877,-0.5",
                "\"year\" \"level\" / \"1\" 1875 1.38 / \"2\" 1876 2.86 / \"3\" 1877 -0.5",
                "\"year\" \"level\" / \"4\" 1875 1.38 / \"7\" 1876 2.86 / \"9\" 1877 -0.5",
                "\"\";\"level\" / \"1875\";1,38 / \"1876\";2,86 / \"1877\";-0,5",
                "\"level\" / \"1875\" 1.38 / \"1876\" 2.86 / \"1877\" -0.5",
                "```csv / year,level / 1875,１.３８ / 1876,2.86 / 1877,-0.5 / ```"
            })
    void readsEachDialectAsTheCleanFile(String text) throws IOException {
        assertThat(shown(read(text))).isEqualTo("year,level / 1875,1.38 / 1876,2.86 / 1877,-0.5");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            y / 1,5 / 2 / 0,25                              => y / 1.5 / 2 / 0.25
            y; / 1,5; / 2;                                  => y / 1.5 / 2
            wind speed / 1.5 / 2                            => wind speed / 1.5 / 2
            Speed of light, 1879 / speed / 850 / 740        => speed / 850 / 740
            "y" / "1" 850 / "2" 740 / "3" 900               => y / 850 / 740 / 900
            y / 1 850 / 2 740 / 3 900                       => y / 850 / 740 / 900
            y / 1 / "" / 3                                  => y / 1 / NA / 3
            y /  / 1 /  / 2 /  / 3                          => y / 1 / 2 / 3
            y / #N/A / 2 / 3                                => y / "#N/A" / 2 / 3
            y / 1 / 2.125 / 3                               => y / 1 / 2.125 / 3
            a,b / 1,138 / 2,286                             => a,b / 1,138 / 2,286
            a;b / 1,138;7 / 2,286;8                         => a,b / 1.138,7 / 2.286,8
            a;b / 1.234,5;1.070 / 2,5;850                   => a,b / 1234.5,1070 / 2.5,850
            a,b / "1,234.5",1 / "1,070",2                   => a,b / 1234.5,1 / 1070,2
            a;b / 1 234,5;1'234.5 / 2;3                     => a,b / 1234.5,1234.5 / 2,3
            a b c / 1  3 / 4 5 6 / 7 8 9                    => a,b,c / 1,,3 / 4,5,6 / 7,8,9
            station;x;y / 007;1,5;2 / 7;3;4 / 1.070;5;6     => station,x,y / 007,1.5,2 / 7,3,4 / 1.070,5,6
            station;x;y / 1,5;1,5;2 / 2,5;3;4               => station,x,y / "1,5",1.5,2 / "2,5",3,4
            station,x,y / #1,1,2 / #2,3,4                   => station,x,y / "#1",1,2 / "#2",3,4
            station,x,y / Gauge 123 b,1,2 / Gauge 456 c,3,4 => station,x,y / Gauge 123 b,1,2 / Gauge 456 c,3,4
            station→x→y / Gauge 123→1→2 / Gauge 456→3→4     => station,x,y / Gauge 123,1,2 / Gauge 456,3,4
            ,x,y / Bern,1,2 / Zug,3,4                       => station,x,y / Bern,1,2 / Zug,3,4
            year,007,7 / 1990,1.5,2 / 1991,3,4              => year,007,7 / 1990,1.5,2 / 1991,3,4
            007;008;009 / 1,5;2;3 / 4;5;6                   => 007,008,009 / 1.5,2,3 / 4,5,6
            ,101,102 / 1990,1.5,2 / 1991,3,4                => year,101,102 / 1990,1.5,2 / 1991,3,4
            year,a,b / 1990,NA,NA / 1991,, / 1992,1,2       => year,a,b / 1990,NA,NA / 1991,, / 1992,1,2
            When,What / date,y / 2020-01-31,1 / 2020-02-01,2 => date,y / 2020-01-31,1 / 2020-02-01,2
            date,y / 2020-01-31,low / 2020-02-01,2 / 2020-02-02,3 => date,y / 2020-01-31,low / 2020-02-01,2 / 2020-02-02,3
            no,on / 1,2                                     => no,on / 1,2
            """)
    void readsWhatTheFileShows(String text, String expected) throws IOException {
        assertThat(shown(read(text))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            y / 850 / 1,070              => '1,070' could be         => decimal    => point => y / 850 / 1070
            y / 850 / 1.070              => '1.070' could be         => decimal    => comma => y / 850 / 1070
            a;b / 1,5;1.070 / 2;2.500    => '1.070' could be         => decimal    => comma => a,b / 1.5,1070 / 2,2500
            a;b / 1,5;1 / 2.5;2          => decimal comma in '1,5'   => decimal    => comma => a,b / 1.5,1 / 2.5,2
            y / 1,5 / 2,7 / 3,1          => row numbers              => delimiter  => comma => y / 5 / 7 / 1
            y / 1,5 / 2,7 / 3,1          => row numbers              => delimiter  => none  => y / 1.5 / 2.7 / 3.1
            v, km / 1,5 / 2              => or two columns           => delimiter  => none  => "v, km" / 1.5 / 2
            850 / 740                    => starts with numbers      => header     => none  => column1 / 850 / 740
            7,8 / 1,2                    => starts with numbers      => header     => 1     => 7,8 / 1,2
            "Rain" data / a,b / 1,2      => line 1: a quote          => header     => 2     => a,b / 1,2
            """)
    void anAmbiguousFileIsRefusedWithTheOptionThatSettlesIt(
            String text, String cause, String key, String value, String settled) throws IOException {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("data.csv", cause, "tables." + key);
        assertThat(shown(read(text, Map.of(key, value)))).isEqualTo(settled);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            ` `                                     => is empty
            a,b                                     => no rows of data
            a,b,a / 1,2,3                           => two columns named 'a', columns 1 and 3
            a,b / 1,2 / 3 / 5,6                     => line 3: the row has 1 cell but the header has 2
            a,b / 1,2 / 3,4,5 / 5,6                 => line 3: the row has 3 cells but the header has 2
            year,level / 1875,1,38 / 1876,2,86      => line 2: the row has 3 cells
            a,b / 1,2 / "3,4 / 5,6                  => line 3: a quote is not closed
            y / abc / 2 / 3                         => line 2 (row 1), column 'y': 'abc'
            wind speed / about 850 / 2 / 3          => line 2 (row 1), column 'wind speed': 'about 850'
            y / 1 / 2 / #DIV/0!                     => line 4 (row 3), column 'y': '#DIV/0!'
            y / 1 / 2 / 10²                         => '10²'
            A title /  / a,y / 1,x / 2,3 / 4,5      => line 4 (row 1), column 'y': 'x'
            a,y / "1 / 1",2 / 3,Inf                 => line 4 (row 2), column 'y': 'Inf'
            """)
    void aBrokenFileIsRefusedWithThePlace(String text, String message) {
        assertThatThrownBy(() -> {
                    Table table = read(text);
                    table.numbers(table.columns().size() - 1);
                })
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            Lake Huron / a,b / 1,2     => table-title
            a,b / 1,2 / 3,4 / Sum,6    => table-skipped-row
            y / 1 /  / 2 / 3           => table-empty-rows
            y / 1 / -999               => table-missing-code
            a;b / 1.125;2              => table-decimal
            date,7,8 / 1990-01-01,1,2  => table-header
            a b / p 1 2 / q 3 4        => table-row-names
            """)
    void aGuessIsReported(String text, String code) throws IOException {
        read(text);
        assertThat(warnings).containsExactly(code);
    }

    @Test
    void anEmptyLineInALoneColumnDoesNotJoinItsNeighbours() throws IOException {
        assertThat(read("y / 1 /  / 2 / 3 /  / ").numbers(0)).containsExactly(1, Double.NaN, 2, 3);
        assertThat(read("y / 1 /  / 2 / 3", Map.of("empty-rows", "skip")).numbers(0))
                .containsExactly(1, 2, 3);
        assertThat(read("a,b / 1,2 / , / 3,4", Map.of("empty-rows", "missing")).numbers(1))
                .containsExactly(2, Double.NaN, 4);
    }

    @Test
    void missingCodesCanBeNamed() throws IOException {
        assertThat(read("y / -999,0 / 1,5 / X / 2", Map.of("missing", List.of("-999", "x")))
                        .numbers(0))
                .containsExactly(Double.NaN, 1.5, Double.NaN, 2);
        assertThat(warnings).isEmpty();
    }

    @Test
    void aCodePageIsGuessedAloudOrNamed() throws IOException {
        Path file =
                Files.write(folder.resolve("s.csv"), "station,x\nŁódź,1\n".getBytes(Charset.forName("windows-1250")));
        assertThat(Tables.read(file, TableFormat.AUTO, warning -> warnings.add(warning.code()))
                        .number(0, 1))
                .isEqualTo(1);
        assertThat(warnings).containsExactly("table-encoding");
        assertThat(Tables.read(file, TableFormat.parse(Map.of("encoding", "cp1250")))
                        .text(0, 0))
                .isEqualTo("Łódź");
        assertThatThrownBy(() -> Tables.read(file, TableFormat.parse(Map.of("encoding", "utf-8"))))
                .hasMessageContaining("line 2: the text is not valid UTF-8");
    }

    @Test
    void aStrayByteDoesNotSpoilTheOtherNames() throws IOException {
        byte[] bytes = "Genève,Zürich,Neuchâtel,B?le\n1,2,3,4\n".getBytes(UTF_8);
        bytes[bytes.length - 12] = (byte) 0xe2;
        Path file = Files.write(folder.resolve("s.csv"), bytes);
        assertThat(Tables.read(file, TableFormat.AUTO).columns())
                .containsExactly("Genève", "Zürich", "Neuchâtel", "Bâle");
    }

    @Test
    void levelsCanBeDeclaredForOneFile() throws IOException {
        Map<String, ?> options = Map.of("levels", Map.of("Dose", List.of("2,5", "1"), "other", List.of("a")));

        assertThat(read("dose;y / 1;3 / 2,5;4", Map.of("files", Map.of("data.csv", options)))
                        .levels())
                .isEqualTo(Map.of("dose", List.of("2.5", "1")));
    }

    @Test
    void optionsCanHoldForOneFile() throws IOException {
        Map<String, String> comma = Map.of("decimal", "comma");
        for (Map<String, ?> files :
                List.<Map<String, ?>>of(Map.of("data.csv", comma), Map.of("data", Map.of("csv", comma)))) {
            assertThat(read("y / 1,070", Map.of("decimal", "point", "files", files))
                            .number(0, 0))
                    .isEqualTo(1.07);
        }
        assertThat(read("y / 1,070", Map.of("decimal", "point", "files", Map.of("other.csv", comma)))
                        .number(0, 0))
                .isEqualTo(1070);
    }

    @ParameterizedTest
    @CsvSource({
        "delimeter,tab,delimiter",
        "delimiter,x,semicolon",
        "decimal,x,point or comma",
        "encoding,x y,utf-8",
        "header,0,number of the line",
        "empty-rows,x,skip or missing",
        "levels,x,a list for each column",
        "files,x,file names"
    })
    void aBadOptionIsRefusedWithTheValidOnes(String key, String value, String hint) {
        assertThatThrownBy(() -> TableFormat.parse(Map.of(key, value)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(key, hint);
    }

    @Test
    void whatIsNoTableIsNamed() throws IOException {
        assertThatThrownBy(() -> Tables.read(folder.resolve("no.csv"), TableFormat.AUTO))
                .hasMessageContaining("no.csv does not exist");
        assertThatThrownBy(() -> Tables.read(folder, TableFormat.AUTO)).hasMessageContaining("is a folder");
        Map<String, String> files = Map.of(
                "d0cf11e0a1b1",
                "old .xls",
                "1f8b08",
                "compressed",
                "504b030400",
                "damaged",
                "00".repeat(64),
                "not a text file");
        for (Map.Entry<String, String> each : files.entrySet()) {
            Path file = Files.write(folder.resolve("data.csv"), HexFormat.of().parseHex(each.getKey()));
            assertThatThrownBy(() -> Tables.read(file, TableFormat.AUTO))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(each.getValue());
        }
    }

    @Test
    void namesAreWrittenAsTextAndReadBack() throws IOException {
        List<String> names = List.of("=SUM(A1)", "<b>a</b> & \"b\"", "a,b", "@x");
        StringBuilder csv = new StringBuilder();
        Tables.write(Table.ofRows(names, new double[][] {{-1.5, Double.NaN, 1e-20, 4}}), csv);
        assertThat(csv).hasToString("'=SUM(A1),\"<b>a</b> & \"\"b\"\"\",\"a,b\",'@x\n-1.5,NA,1.0E-20,4\n");
        assertThat(read(csv.toString()).columns()).isEqualTo(names);
    }

    private Table read(String text) throws IOException {
        return read(text, Map.of());
    }

    private Table read(String text, Map<String, ?> options) throws IOException {
        Path file = Files.writeString(
                folder.resolve("data.csv"), text.replace(" / ", "\n").replace('→', '\t'), UTF_8);
        return Tables.read(file, TableFormat.parse(options), warning -> warnings.add(warning.code()));
    }

    static String shown(Table table) throws IOException {
        StringBuilder csv = new StringBuilder();
        Tables.write(table, csv);
        return csv.toString().strip().replace("\n", " / ");
    }
}
