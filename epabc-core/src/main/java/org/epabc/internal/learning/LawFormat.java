package org.epabc.internal.learning;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.epabc.api.Emulator;
import org.epabc.internal.learning.coding.Coding;
import org.epabc.internal.learning.coding.Condition;
import org.epabc.internal.learning.coding.FixedTotal;
import org.epabc.internal.learning.coding.Limit;
import org.epabc.internal.learning.coding.LogFeatures;
import org.epabc.internal.learning.coding.Part;
import org.epabc.internal.learning.coding.Strata;
import org.epabc.internal.learning.coding.Substitution;

/** A {@link TrainedLaw} in a file. Names stand for constants, so their order in the code may change. */
final class LawFormat {
    /** A law is of series, or of chunks whose draws fail outside a domain, or neither. */
    private static final int DOMAIN = 1;

    private static final int SERIES = 2;

    private LawFormat() {}

    static void write(TrainedLaw law, Fields.Writer out) {
        out.list(
                law.conditions(),
                each -> out.numbers(each.features()).counts(each.slots()).numbers(each.identity()));
        Coding coding = law.coding();
        out.count(coding.width()).flag(coding.hasGaps()).list(coding.substitutions(), each -> write(each, out));
        out.list(
                coding.logFeatures().columns(),
                each -> out.count(each.feature()).number(each.floor()));
        out.list(coding.parts(), each -> write(each, out));
        out.bytes(coding.independent().toByteArray())
                .count(coding.isSeries() ? SERIES : coding.hasDomain() ? DOMAIN : 0);
        out.count(law.members());
        for (int member = 0; member < law.members(); member++) {
            out.count(coding.parts().size());
            for (int part = 0; part < coding.parts().size(); part++) {
                out.bytes(law.bytes(member, part));
            }
        }
    }

    static TrainedLaw read(Fields.Reader in, int parameters, Emulator emulator) {
        List<Condition> conditions = in.list(() -> new Condition(in.numbers(), in.counts(), in.numbers()));
        int width = Objects.checkIndex(in.count(), 1 << 20);
        boolean hasGaps = in.flag();
        List<Substitution> substitutions = in.list(() -> substitution(in));
        LogFeatures logFeatures = new LogFeatures(in.list(() -> new LogFeatures.Column(in.count(), in.number())));
        List<Part> parts = in.list(() -> part(in));
        BitSet independent = BitSet.valueOf(in.bytes());
        int kind = Objects.checkIndex(in.count(), SERIES + 1);
        Coding coding = new Coding(
                width, hasGaps, substitutions, logFeatures, parts, independent, kind == DOMAIN, kind == SERIES);
        byte[][][] bytes =
                in.list(() -> in.list(in::bytes).toArray(byte[][]::new)).toArray(byte[][][]::new);
        return new TrainedLaw(conditions, coding, bytes, parameters, emulator);
    }

    private static void write(Substitution substitution, Fields.Writer out) {
        if (substitution instanceof Limit limit) {
            out.text("limit")
                    .count(limit.slot())
                    .count(limit.feature())
                    .text(limit.form().name());
        } else if (substitution instanceof FixedTotal total) {
            out.text("total")
                    .count(total.width())
                    .count(total.omitted())
                    .flag(total.shares())
                    .numbers(total.totals())
                    .number(total.tolerance());
        }
    }

    private static Substitution substitution(Fields.Reader in) {
        return switch (in.text()) {
            case "limit" -> new Limit(in.count(), in.count(), Limit.Form.valueOf(in.text()));
            case "total" -> new FixedTotal(in.count(), in.count(), in.flag(), in.numbers(), in.number());
            default -> throw new IllegalArgumentException("no such substitution");
        };
    }

    private static void write(Part part, Fields.Writer out) {
        Strata strata = part.strata();
        out.count(part.slot()).text(part.kind().name()).range(part.support());
        out.numbers(strata.atoms())
                .number(strata.origin())
                .numbers(strata.steps())
                .flag(strata.hasContinuum());
        out.count(part.stratum()).number(part.typical()).text(part.reading().name());
    }

    private static Part part(Fields.Reader in) {
        return new Part(
                in.count(),
                Emulator.Kind.valueOf(in.text()),
                in.range(),
                new Strata(in.numbers(), in.number(), in.numbers(), in.flag()),
                in.count(),
                in.number(),
                Part.Reading.valueOf(in.text()));
    }
}
