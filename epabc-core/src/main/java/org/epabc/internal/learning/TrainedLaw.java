package org.epabc.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.internal.learning.coding.Coding;
import org.epabc.internal.learning.coding.Condition;
import org.epabc.internal.learning.coding.Draws;
import org.epabc.internal.learning.coding.Part;
import org.epabc.internal.learning.coding.StepInputs;
import org.epabc.internal.learning.coding.Steps;
import org.jspecify.annotations.Nullable;

/** One law of chunks as several members have learned it, each from draws of its own. Immutable. */
public final class TrainedLaw {
    private final List<Condition> conditions;
    private final Coding coding;
    private final byte[][][] bytes;
    private final int parameters;
    private final Emulator.@Nullable Law[][] members;
    private final List<@Nullable Supplier<Emulator.Memory>> memories = new ArrayList<>();
    private final Map<Object, Integer> labels = new HashMap<>();

    /** Their buffers are large, so they are used again. */
    private final Queue<Evaluator> idle = new ConcurrentLinkedQueue<>();

    /**
     * Reads what an emulator has trained.
     *
     * @param conditions by the labels that the emulator was given
     * @param bytes by member and part; empty for a constant part
     * @param parameters how many of the inputs are the parameters'
     */
    public TrainedLaw(List<Condition> conditions, Coding coding, byte[][][] bytes, int parameters, Emulator emulator) {
        this.conditions = conditions;
        this.coding = coding;
        this.bytes = bytes;
        this.parameters = parameters;
        members = new Emulator.Law[bytes.length][coding.parts().size()];
        for (int k = 0; k < bytes.length; k++) {
            for (int part = 0; part < members[k].length; part++) {
                boolean constant = coding.parts().get(part).isConstant();
                members[k][part] = constant || coding.isSeries() ? null : emulator.read(bytes[k][part]);
                memories.add(
                        constant || !coding.isSeries()
                                ? null
                                : emulator.recurrent().orElseThrow().read(bytes[k][part]));
            }
        }
        IntStream.range(0, conditions.size())
                .forEach(label -> labels.putIfAbsent(conditions.get(label).key(), label));
    }

    /** The cases of each part. {@code draws} has the labels of {@code conditions}. */
    public static List<Emulator.Cases> cases(
            Coding coding, ParameterInputs parameters, List<Condition> conditions, List<Draws> draws) {
        double[][] columns = parameters.at(
                        draws.stream().map(Draws::theta).toArray(double[][]::new),
                        new double[1][parameters.dimension()])
                .inputs()[0];
        if (coding.isSeries()) {
            return SeriesCases.of(coding, columns, conditions, draws);
        }
        List<Coding.Coded> coded = draws.stream()
                .map(some -> coding.code(conditions.get(some.label()), some.label(), some.summaries()))
                .toList();
        return IntStream.range(0, coding.parts().size())
                .mapToObj(part -> cases(coding.parts().get(part), part, columns, coded))
                .toList();
    }

    private static Emulator.Cases cases(Part own, int part, double[][] columns, List<Coding.Coded> coded) {
        int count = coded.stream().mapToInt(some -> some.rows()[part].length).sum();
        double[][] inputs = new double[count][];
        double[][] values = new double[count][];
        int[] labels = new int[count];
        for (int c = 0, m = 0; c < coded.size(); c++) {
            double[] features = coded.get(c).features();
            for (Coding.Row row : coded.get(c).rows()[part]) {
                inputs[m] = new double[columns.length + features.length + row.earlier().length];
                for (int j = 0; j < columns.length; j++) {
                    inputs[m][j] = columns[j][c];
                }
                System.arraycopy(features, 0, inputs[m], columns.length, features.length);
                System.arraycopy(row.earlier(), 0, inputs[m], columns.length + features.length, row.earlier().length);
                labels[m] = coded.get(c).label();
                values[m++] = row.values();
            }
        }
        return new Emulator.Cases(own.kind(), own.support(), columns.length, inputs, labels, values);
    }

    public List<Condition> conditions() {
        return conditions;
    }

    /** How many each chunk has. */
    public int features() {
        return coding.isSeries()
                ? Steps.features(conditions.get(0), coding.width())
                : conditions.get(0).features().length;
    }

    public Coding coding() {
        return coding;
    }

    public int members() {
        return members.length;
    }

    /** What the emulator trained for a member and a part. It must not be changed. */
    public byte[] bytes(int member, int part) {
        return bytes[member][part];
    }

    /** The same for all members and parts, in arrays whose elements may be replaced. */
    public byte[][][] bytes() {
        return Arrays.stream(bytes).map(byte[][]::clone).toArray(byte[][][]::new);
    }

    /** Summaries under a condition of any data set. */
    public Coding.Coded code(Condition condition, double[] summaries) {
        return coding.code(condition, coding.isSeries() ? -1 : labels.getOrDefault(condition.key(), -1), summaries);
    }

    /** Lends an evaluator, and finishes its work. With {@code cumulative} it gives cdfs, and otherwise log densities. */
    public void evaluate(boolean cumulative, Consumer<Evaluator> work) {
        Evaluator evaluator = Objects.requireNonNullElseGet(idle.poll(), () -> new Evaluator(this));
        evaluator.start(cumulative);
        work.accept(evaluator);
        evaluator.finish();
        idle.add(evaluator);
    }

    Emulator.Batch batch(int member, int part) {
        Emulator.Law law = Objects.requireNonNull(members[member][part]);
        return law.batch().orElseGet(() -> new CasesBatch(law, coding.parts().get(part), parameters));
    }

    Emulator.Memory memory(int member, int part) {
        return Objects.requireNonNull(memories.get(member * coding.parts().size() + part))
                .get();
    }

    StepInputs stepInputs(int part) {
        return new StepInputs(coding, features(), part);
    }
}
