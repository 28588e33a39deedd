package org.epabc.internal.cli.table;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.XMLStreamWriter;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;

/**
 * A checked copy of an .xlsx file, in the one dialect that fastexcel reads. That parser fails on Strict Open XML, on ISO
 * date cells and without a styles part, and cannot tell a formula that gave an empty text from one that has no value.
 */
final class WorkbookArchive {
    private static final String RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static final String STRICT_RELATIONSHIPS = "http://purl.oclc.org/ooxml/officeDocument/relationships";
    private static final Pattern MIDNIGHT = Pattern.compile("T00:00(:00(\\.0*)?)?Z?$");

    private final XMLInputFactory readers = XMLInputFactory.newFactory();
    private final XMLOutputFactory writers = XMLOutputFactory.newFactory();
    private final ByteArrayOutputStream copy = new ByteArrayOutputStream();
    private boolean hasStyles;
    private boolean asksForCalculation;

    WorkbookArchive(Path file, Source source) throws IOException, XMLStreamException {
        readers.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        try (ZipFile zip = new ZipFile(file.toFile());
                ZipOutputStream out = new ZipOutputStream(copy)) {
            List<? extends ZipEntry> entries = Collections.list(zip.entries());
            requireSound(zip, entries, source);
            requireWorkbook(entries.stream().map(WorkbookArchive::name).toList(), source);
            out.setLevel(Deflater.BEST_SPEED);
            for (ZipEntry entry : entries) {
                out.putNextEntry(new ZipEntry(name(entry)));
                copyPart(zip, entry, out);
            }
        }
    }

    ReadableWorkbook open() throws IOException {
        return new ReadableWorkbook(new ByteArrayInputStream(copy.toByteArray()), new ReadingOptions(hasStyles, true));
    }

    /** Whether the program that wrote it left its formulas to be calculated when it is next opened. */
    boolean asksForCalculation() {
        return asksForCalculation;
    }

    private static String name(ZipEntry entry) {
        return entry.getName().replace('\\', '/');
    }

    /** Unpacks it all once: the sizes that an archive states may be wrong, and the parser checks no checksum. */
    private static void requireSound(ZipFile zip, List<? extends ZipEntry> entries, Source source) throws IOException {
        byte[] buffer = new byte[1 << 16];
        long total = 0;
        for (ZipEntry entry : entries) {
            try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
                for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                    total += count;
                    Limit.UNPACKED_BYTES.check(source.name(), total);
                }
                if (in.getChecksum().getValue() != entry.getCrc()) {
                    throw new ZipException(entry.getName() + " does not match its checksum");
                }
            }
        }
    }

    private static void requireWorkbook(List<String> parts, Source source) {
        if (parts.contains("xl/workbook.bin")) {
            throw source.refuse("is a binary .xlsb workbook. Save it as .xlsx or CSV.");
        }
        if (parts.containsAll(List.of("mimetype", "content.xml"))) {
            throw source.refuse("is an OpenDocument file, such as .ods. Save it as .xlsx or CSV.");
        }
        if (parts.stream().noneMatch("[Content_Types].xml"::equalsIgnoreCase)) {
            throw source.refuse("is an archive but not an .xlsx workbook. Unpack it, and name the table in it.");
        }
    }

    private void copyPart(ZipFile zip, ZipEntry entry, OutputStream out) throws IOException, XMLStreamException {
        String root = rootElement(zip, entry);
        hasStyles |= root.equals("styleSheet");
        try (InputStream in = zip.getInputStream(entry)) {
            if (root.equals("workbook") || root.equals("worksheet")) {
                rewrite(readers.createXMLStreamReader(in), writers.createXMLStreamWriter(out, "UTF-8"));
            } else {
                in.transferTo(out);
            }
        }
    }

    /** Empty if the part is not XML, as an image is not. */
    private String rootElement(ZipFile zip, ZipEntry entry) throws IOException {
        try (InputStream in = zip.getInputStream(entry)) {
            XMLStreamReader xml = readers.createXMLStreamReader(in);
            xml.nextTag();
            return xml.getLocalName();
        } catch (XMLStreamException e) {
            return "";
        }
    }

    /** The parser goes by local names, so the namespaces of elements are left out. */
    private void rewrite(XMLStreamReader in, XMLStreamWriter out) throws XMLStreamException {
        String cellType = "";
        while (in.hasNext()) {
            switch (in.next()) {
                case XMLStreamConstants.START_ELEMENT -> {
                    switch (in.getLocalName()) {
                        case "v" -> writeValue(in.getElementText(), cellType, out);
                        case "c" -> {
                            cellType = attribute(in, "t");
                            writeStart(in, out);
                        }
                        case "calcPr" -> {
                            asksForCalculation = Set.of("1", "true")
                                    .contains(attribute(in, "fullCalcOnLoad").toLowerCase(Locale.ROOT));
                            writeStart(in, out);
                        }
                        default -> writeStart(in, out);
                    }
                }
                case XMLStreamConstants.END_ELEMENT -> out.writeEndElement();
                case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> out.writeCharacters(in.getText());
                default -> {}
            }
        }
        out.flush();
    }

    private static void writeStart(XMLStreamReader in, XMLStreamWriter out) throws XMLStreamException {
        String element = in.getLocalName();
        out.writeStartElement(element);
        for (int i = 0; i < in.getAttributeCount(); i++) {
            String namespace = Objects.toString(in.getAttributeNamespace(i), "");
            String name = in.getAttributeLocalName(i);
            String value = in.getAttributeValue(i);
            if (namespace.isEmpty()) {
                boolean isoDate = element.equals("c") && name.equals("t") && value.equals("d");
                out.writeAttribute(name, isoDate ? "str" : value);
            } else if (element.equals("sheet")
                    && name.equals("id")
                    && (namespace.equals(RELATIONSHIPS) || namespace.equals(STRICT_RELATIONSHIPS))) {
                out.writeNamespace("r", RELATIONSHIPS);
                out.writeAttribute("r", RELATIONSHIPS, name, value);
            }
        }
    }

    /** Only a text can be empty. For any other type, an empty value is none at all. */
    private static void writeValue(String value, String cellType, XMLStreamWriter out) throws XMLStreamException {
        if (cellType.equals("str") || !value.isBlank()) {
            out.writeStartElement("v");
            out.writeCharacters(cellType.equals("d") ? MIDNIGHT.matcher(value).replaceFirst("") : value);
            out.writeEndElement();
        }
    }

    private static String attribute(XMLStreamReader in, String name) {
        return Objects.toString(in.getAttributeValue(null, name), "");
    }
}
