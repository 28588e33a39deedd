package org.epabc.internal.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.epabc.api.Levels;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Workbooks as other programs write them, put together from their XML. They start without a styles part. */
class WorkbookDialectsTest {
    private static final String MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private static final String RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static final String WORKBOOK = "xl/workbook.xml";
    private static final String ONE = "<c><v>1</v></c>";

    @TempDir
    Path folder;

    private final Map<String, String> parts = new HashMap<>();
    private final List<Warning> warnings = new ArrayList<>();

    @BeforeEach
    void startAWorkbook() {
        parts.put("[Content_Types].xml", "<Types></Types>");
        parts.put(
                WORKBOOK,
                "<workbook xmlns='" + MAIN + "' xmlns:r='" + RELATIONSHIPS
                        + "'><sheets><sheet name='S' sheetId='1' r:id='a'/></sheets></workbook>");
        parts.put(
                "xl/_rels/workbook.xml.rels",
                "<Relationships><Relationship Id='a' Target='worksheets/sheet1.xml'/></Relationships>");
        parts.put("xl/media/image1.png", "no XML");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "<c><f>50+6</f><v>0</v></c> | 1",
                "<c t='n'><f>50+6</f><v>0.0</v></c> | true",
                "<c><f>50+6</f><v/></c> | 1",
                "<c><f>50+6</f><v></v></c> | 0",
                "<c t='str'><f>50+6</f></c> | 0"
            })
    void aFormulaThatWasNeverCalculatedIsRefusedWhereItIsNeeded(String cell, String fullCalcOnLoad) throws IOException {
        calculateOnLoad(fullCalcOnLoad);
        Table table = read(ONE + cell, ONE + ONE, ONE + cell);

        assertThat(table.numbers(0)).containsExactly(1, 1, 1);
        assertThatThrownBy(() -> table.numbers(1))
                .hasMessageContainingAll("line 2", "'=50+6' is a formula that was never calculated", "recalculate");
        assertThat(warnings)
                .singleElement()
                .returns("table-formula", Warning::code)
                .extracting(Warning::message)
                .asString()
                .contains("cell B2");
    }

    @Test
    void aColumnOfSuchFormulasIsNotTakenForLabels() throws IOException {
        Table table = read(ONE + "<c><f>A2*2</f></c>", ONE + "<c><f>A3*2</f></c>");
        assertThat(Levels.areText(table, "b")).isFalse();
    }

    @Test
    void aCalculatedFormulaMayGiveZeroOrAnEmptyText() throws IOException {
        calculateOnLoad("0");
        Table table = read(ONE + "<c><f>1-1</f><v>0</v></c>", ONE + "<c t='str'><f>\"\"</f><v></v></c>");
        assertThat(table.numbers(1)).containsExactly(0, Double.NaN);
        assertThat(warnings).isEmpty();
    }

    @Test
    void aZeroIsBelievedOnlyInAColumnWithOtherResults() throws IOException {
        calculateOnLoad("1");
        String zero = "<c><f>1-1</f><v>0</v></c>";
        Table table = read(zero + zero, "<c><f>1+1</f><v>2</v></c>" + zero);

        assertThat(table.numbers(0)).containsExactly(0, 2);
        assertThat(table.text(0, 1)).isEqualTo("=1-1");
        assertThat(warnings).extracting(Warning::message).anyMatch(text -> text.contains("A2 was read as 0"));
    }

    @ParameterizedTest
    @CsvSource({
        "2010-01-05, 2010-01-05",
        "2010-01-05T00:00:00, 2010-01-05",
        "2010-01-05T00:00:00.000Z, 2010-01-05",
        "2010-01-05T00:00:30, 2010-01-05T00:00:30"
    })
    void readsIsoDateCells(String stored, String read) throws IOException {
        assertThat(read(ONE + "<c t='d'><v>" + stored + "</v></c>").text(0, 1)).isEqualTo(read);
    }

    @Test
    void readsStrictOpenXml() throws IOException {
        parts.replaceAll((name, xml) -> xml.replace(MAIN, "http://purl.oclc.org/ooxml/spreadsheetml/main")
                .replace(RELATIONSHIPS, "http://purl.oclc.org/ooxml/officeDocument/relationships"));
        assertThat(TablesTest.shown(read(ONE + "<c t='inlineStr'><is><t>Höhe &lt; 5</t></is></c>")))
                .isEqualTo("a,b / 1,Höhe < 5");
    }

    @ParameterizedTest
    @ValueSource(ints = {14, 22, 27, 31, 36, 50, 58, 71, 81})
    void aBuiltInDateFormatMakesADateOfANumberOrAFormula(int id) throws IOException {
        style(id, "");
        assertThat(TablesTest.shown(read("<c s='1'><v>40183</v></c><c s='1'><f>A2+1</f><v>40184</v></c>")))
                .isEqualTo("a,b / 2010-01-05,2010-01-06");
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 32, 76})
    void aTimeOfDayStaysAFractionInEveryLocale(int id) throws IOException {
        style(id, "");
        assertThat(read(ONE + "<c s='1'><v>0.5</v></c>").number(0, 1)).isEqualTo(0.5);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "_-* #,##0.00\\ _D_M_- | 40183",
                "General_D | 40183",
                "*d0 | 40183",
                "0.0 DM | 40183",
                "[Red]0;0 \"days\" | 40183",
                "_D_Myyyy\\-mm\\-dd;@ | 2010-01-05",
                "[$-409]mmmm | 2010-01-05",
                "dd/mm/yyyy hh:mm:ss.000 | 2010-01-05"
            })
    void onlyDateCodesMakeADate(String code, String read) throws IOException {
        style(164, "<numFmt numFmtId='164' formatCode='" + code + "'/>");
        assertThat(read(ONE + "<c s='1'><v>40183</v></c>").text(0, 1)).isEqualTo(read);
    }

    @ParameterizedTest
    @CsvSource({"xl/workbook.bin, .xlsb", "mimetype content.xml, .ods", "data.csv, Unpack it"})
    void anotherKindOfArchiveIsNamed(String names, String cause) {
        parts.clear();
        Arrays.stream(names.split(" ")).forEach(name -> parts.put(name, "1"));
        assertThatThrownBy(this::read).hasMessageContaining(cause).hasMessageNotContaining("damaged");
    }

    private void calculateOnLoad(String value) {
        parts.replaceAll(
                (name, xml) -> xml.replace("</workbook>", "<calcPr fullCalcOnLoad='" + value + "'/></workbook>"));
    }

    private void style(int id, String definition) {
        parts.put(
                "[Content_Types].xml",
                "<Types><Override PartName='/xl/styles.xml' ContentType="
                        + "'application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml'/></Types>");
        parts.put(
                "xl/styles.xml",
                "<styleSheet><numFmts>" + definition + "</numFmts><cellXfs><xf numFmtId='0'/><xf numFmtId='" + id
                        + "'/></cellXfs></styleSheet>");
    }

    /** Reads these rows below the names a and b. */
    private Table read(String... rows) throws IOException {
        parts.put(
                "xl/worksheets/sheet1.xml",
                "<worksheet><sheetData><row><c t='str'><v>a</v></c><c t='str'><v>b</v></c></row>"
                        + Arrays.stream(rows)
                                .map(row -> "<row>" + row + "</row>")
                                .collect(Collectors.joining())
                        + "</sheetData></worksheet>");
        Path file = folder.resolve("book.xlsx");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(UTF_8));
            }
        }
        return Tables.read(file, TableFormat.AUTO, warnings::add);
    }
}
