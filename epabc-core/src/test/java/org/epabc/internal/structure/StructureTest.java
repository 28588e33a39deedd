package org.epabc.internal.structure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Simulator;
import org.epabc.api.Table;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.prior.PriorSpec;
import org.epabc.internal.prior.Priors;
import org.epabc.internal.random.Streams;
import org.junit.jupiter.api.Test;

class StructureTest {
    private static final String FLAT = "normal(0, 1)";
    private static final Map<String, Object> BY_LEVEL = Map.of("by", "c", "each", FLAT);
    private static final Map<String, Object> BY_GROUP = Map.of("mean", FLAT, "sd", "halfnormal(1)");
    private static final List<Parameter> PARAMETERS =
            List.of(Parameter.of("m", Range.REAL, ""), Parameter.of("s", Range.POSITIVE, ""));
    /** Two subjects, whose rows alternate. */
    private static final Table DATA = table("who,c,y;b,hi,1;a,hi,10;b,lo,2;a,hi,20;b,lo,3;a,lo,30");

    private static final Model IID =
            model((data, context) -> Factors.of(data, context).iid((theta, random) -> 0));
    private static final Model MARKOV = model((data, context) -> Factors.of(data, context)
            .markov(previous -> theta -> (random, count, chunks, offset) -> chunks[offset] = previous[0]));

    @Test
    void levelsAndPopulationsTakeTheirParametersPlace() {
        JointPrior prior = prior(Map.of("m", BY_LEVEL, "s", BY_GROUP), "who", DATA);
        Structure structure = Structure.of(prior, DATA);

        assertThat(prior.free()).extracting(JointPrior.Free::name).containsExactly("m[hi]", "m[lo]", "s.mean", "s.sd");
        assertThat(structure.map().unknowns().ownNames()).containsExactly("s[b]", "s[a]");
        assertThat(sites(structure, IID))
                .extracting(Structure.Site::row, Structure.Site::cell)
                .containsExactly(tuple(0, 0), tuple(2, 2), tuple(4, 2), tuple(1, 1), tuple(3, 1), tuple(5, 3));
        // A group's effect is its deviation from the population's mean, on the log scale.
        double[] unknowns = {5, 6, 7, 8, Math.log(3) - 7, Math.log(4) - 7};
        assertThat(theta(structure, 2, unknowns)).containsExactly(new double[] {6, 3}, within(1e-12));
        assertThat(theta(structure, 1, unknowns)).containsExactly(new double[] {5, 4}, within(1e-12));
    }

    @Test
    void aLevelMayHaveItsOwnPriorOrPopulation() {
        JointPrior prior = prior(
                Map.of("m", Map.of("by", "c", "each", BY_GROUP), "m[lo]", "fixed(4)", "s", "fixed(1)"), "who", DATA);
        Structure structure = Structure.of(prior, DATA);

        assertThat(structure.map().unknowns().ownNames()).containsExactly("m[hi][b]", "m[hi][a]");
        double[] unknowns = {2, 0, 7, 0};
        assertThat(theta(structure, 0, unknowns)).containsExactly(9, 1);
        assertThat(theta(structure, 2, unknowns)).containsExactly(4, 1);
    }

    @Test
    void onePriorServesAVectorUnlessAnElementHasItsOwn() {
        List<Parameter> vector = IntStream.rangeClosed(1, 3)
                .mapToObj(j -> Parameter.of("b[" + j + "]", Range.REAL, ""))
                .toList();

        assertThat(Priors.parse(Map.of("b", "normal(5, 1)", "b[2]", "fixed(7)"), vector, Range.REAL)
                        .free())
                .extracting(JointPrior.Free::name, JointPrior.Free::mean)
                .containsExactly(tuple("b[1]", 5.0), tuple("b[3]", 5.0));
        assertThat(Priors.parse(Map.of("b", List.of("fixed(1)", FLAT, "fixed(3)")), vector, Range.REAL)
                        .toNatural(new double[] {2}))
                .containsExactly(1, 2, 3);
        assertThatThrownBy(() -> Priors.parse(Map.of("b", List.of(FLAT, FLAT)), vector, Range.REAL))
                .hasMessageContaining("the list has 2 priors for b[1], b[2], b[3]");
        assertThatThrownBy(() -> Priors.parse(Map.of("b", FLAT, "b[4]", FLAT), vector, Range.REAL))
                .hasMessageContaining("unknown parameter 'b[4]'");
    }

    @Test
    void interleavedGroupsAreSeparateSeriesOfOneLaw() {
        List<Simulator.Conditioned> laws = conditioned(sites(grouped(FLAT), MARKOV));

        assertThat(laws).extracting(law -> law.condition()[0]).containsExactly(1.0, 2.0, 10.0, 20.0);
        assertThat(laws.stream().map(Simulator.Conditioned::law).distinct()).hasSize(1);
    }

    @Test
    void aModelThatReadsTheRowAboveUnawaresIsShownEachGroupAlone() {
        Model unaware = model((data, context) -> Factors.of(data, context)
                .conditional(row -> row == 0 ? null : new double[] {data.number(row - 1, 2)}, (theta, y, random) -> 0));

        assertThat(conditioned(sites(grouped(FLAT), unaware)))
                .extracting(law -> law.condition()[0])
                .containsExactly(1.0, 2.0, 10.0, 20.0);
    }

    @Test
    void factorsThatDoNotKnowTheirRowsTakeGroupsButNoLevels() {
        record Whole(String label) implements Factor.Density {
            @Override
            public double logDensity(double[] theta) {
                return 0;
            }
        }
        Model handMade = model((data, context) -> List.of(new Whole(data.text(0, 0) + data.rows())));

        assertThat(sites(grouped(FLAT), handMade))
                .extracting(site -> site.factor().label())
                .containsExactly("b3", "a3");
        assertThat(sites(grouped(BY_GROUP), handMade))
                .extracting(site -> site.factor().label(), Structure.Site::cell)
                .containsExactly(tuple("b3", 0), tuple("a3", 1));
        assertThatThrownBy(() -> sites(grouped(BY_LEVEL), handMade)).hasMessageContaining("this model does not say");
    }

    @Test
    void aBlockOfTwoLevelsIsRefused() {
        Model blocks = model((data, context) -> Factors.of(data, context)
                .blocks(2, Factors.ofLength(2, theta -> (random, count, chunks, offset) -> {})));

        assertThatThrownBy(() -> sites(grouped(BY_LEVEL), blocks))
                .hasMessageContaining("differ in a column that a parameter follows");
    }

    @Test
    void eachPartOfADataSetIsDrawnAtItsOwnTheta() {
        Structure structure = Structure.of(prior(Map.of("m", BY_LEVEL, "s", BY_GROUP), "who", DATA), DATA);

        Table drawn = new Parts(structure, IID)
                .simulate(
                        new double[] {100, 200, 0, 1},
                        new double[] {1, 2},
                        (theta, like) -> refill(like, (row, last) -> theta[0] + theta[1]));

        assertThat(drawn.numbers(2)).containsExactly(101, 102, 201, 102, 201, 202);
    }

    @Test
    void aSeriesGoesOnFromItsSimulatedPastWhenItsLevelChanges() {
        Table drawn = new Parts(grouped(BY_LEVEL), MARKOV)
                .simulate(
                        new double[] {100, 1000, 1},
                        new double[0],
                        (theta, like) -> refill(like, (row, last) -> row == 0 ? like.number(0, 2) : last + theta[0]));

        assertThat(drawn.numbers(2)).containsExactly(1, 10, 1001, 110, 2001, 1110);
    }

    @Test
    void aModelOfTheWholePastCannotBeSimulatedAcrossLevels() {
        Model wholePast = model((data, context) ->
                Factors.of(data, context).conditional(row -> new double[] {row}, (theta, time, random) -> 0));

        assertThatThrownBy(() -> new Parts(grouped(BY_LEVEL), wholePast)).hasMessageContaining("no whole data set");
    }

    @Test
    void aBadCellIsNotBlamedOnTheLevels() {
        Table data = table("c,y;hi,1;lo,oops;hi,3");
        Structure structure = Structure.of(prior(Map.of("m", BY_LEVEL, "s", "gamma(1, 1)"), null, data), data);

        assertThatThrownBy(() -> new Parts(structure, IID)).hasMessageContainingAll("line 3", "'oops'");
    }

    @Test
    void groupValuesAreGaussianOnTheScaleOfTheirRange() {
        Table many =
                Table.ofColumn("who", IntStream.range(0, 2000).asDoubleStream().toArray());
        Structure structure = Structure.of(prior(Map.of("m", "fixed(0)", "s", BY_GROUP), "who", many), many);

        double[] logs = Arrays.stream(structure.map().unknowns().drawOwn(new double[] {3, 0.5}, Streams.open(1)))
                .map(Math::log)
                .toArray();

        assertThat(Arrays.stream(logs).average().orElseThrow()).isCloseTo(3, within(4 * 0.5 / Math.sqrt(2000)));
        assertThat(Math.sqrt(Arrays.stream(logs)
                        .map(x -> (x - 3) * (x - 3))
                        .average()
                        .orElseThrow()))
                .isCloseTo(0.5, within(4 * 0.5 / Math.sqrt(4000)));
    }

    @Test
    void badGroupsAndLevelsGetOneClearMessage() {
        assertRefused(FLAT, "subject", "who,y;a,1;b,2", "group: data.csv has no column 'subject'");
        assertRefused(FLAT, "who", "who,y;a,1;,2;b,3", "line 3 (row 2), column 'who': '' is a missing value");
        assertRefused(FLAT, "who", "who,y;a,1;a,2", "has only one group, 'a'");
        assertRefused(BY_GROUP, null, "who,y;a,1;b,2", "Add 'group: COLUMN'");
        assertRefused(BY_LEVEL, null, "who,y;a,1;b,2", "prior.m: data.csv has no column 'c'");
        assertRefused(BY_LEVEL, null, "c,y;high,1;High ,2", "'High ' is spelt 'high' on line 2");
        assertRefused(BY_LEVEL, null, "c,y;high,1;NA,2", "the row has no level");
        assertRefused(Map.of("by", "c"), null, "c,y;a,1", "Write {by: COLUMN, each: PRIOR}");
        assertRefused(Map.of("mean", FLAT, "sd", FLAT), "c", "c,y;a,1;b,2", "prior.m.sd: 'normal(0, 1)' reaches");
        assertRefused(
                BY_LEVEL,
                null,
                IntStream.range(0, 1001).mapToObj(k -> ";" + k).collect(Collectors.joining("", "c", "")),
                "has 1001 levels, which is too many");
    }

    @Test
    void aRowWithoutAnObservationNeedsNoGroupAndNoLevel() {
        Table data = table("who,c,y;,,;a,hi,1;a,hi,2;a,,;a,lo,3;a,lo,4;,,;b,lo,5;b,hi,6");
        Structure structure = Structure.of(prior(Map.of("m", BY_LEVEL, "s", BY_GROUP), "who", data), data);

        double[] unknowns = {5, 6, 0, 0, 0, 0};
        assertThat(sites(structure, IID))
                .filteredOn(site -> !site.isEmpty())
                .extracting(site -> theta(structure, site.row(), unknowns)[0])
                .containsExactly(5.0, 5.0, 6.0, 6.0, 6.0, 5.0);
        assertThat(conditioned(sites(structure, MARKOV)))
                .extracting(given -> given.condition()[0])
                .containsExactly(1.0, 3.0, 5.0);

        Table observed = table("who,y;a,1;,2;a,3;b,4;b,5");
        Structure lacking = Structure.of(prior(Map.of("m", FLAT, "s", BY_GROUP), "who", observed), observed);
        assertThatThrownBy(() -> sites(lacking, MARKOV)).hasMessageContainingAll("line 3", "has no group");
    }

    private static void assertRefused(Object law, String group, String rows, String message) {
        Table data = table(rows);
        assertThatThrownBy(() ->
                        sites(Structure.of(prior(Map.of("m", law, "s", "gamma(1, 1)"), group, data), data), IID))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    private static double[] theta(Structure structure, int row, double[] unknowns) {
        Cell cell = structure.map().cells().get(structure.map().cellOf(row));
        return cell.theta(cell.eta(unknowns));
    }

    private static Structure grouped(Object law) {
        return Structure.of(prior(Map.of("m", law, "s", "gamma(1, 1)"), "who", DATA), DATA);
    }

    private static JointPrior prior(Map<String, Object> laws, String group, Table data) {
        return Priors.parse(new PriorSpec(laws, group, List.of()), PARAMETERS, Range.REAL, data);
    }

    private static List<Structure.Site> sites(Structure structure, Model model) {
        return structure.sites(model, new Transcript(Streams.open(0)));
    }

    private static List<Simulator.Conditioned> conditioned(List<Structure.Site> sites) {
        return sites.stream()
                .filter(site -> !site.isEmpty())
                .map(site -> (Simulator.Conditioned) ((Factor.Simulated) site.factor()).simulator())
                .toList();
    }

    private static Model model(BiFunction<Table, Model.Context, List<Factor>> build) {
        return new Model() {
            @Override
            public List<Parameter> parameters() {
                return PARAMETERS;
            }

            @Override
            public List<Factor> factors(Table data, Context context) {
                return build.apply(data, context);
            }
        };
    }

    /** The table with a new last column, each value from its row's number and the value above. */
    private static Table refill(Table like, BiFunction<Integer, Double, Double> next) {
        List<String> rows = new ArrayList<>(List.of("who,c,y"));
        double last = 0;
        for (int row = 0; row < like.rows(); row++) {
            last = next.apply(row, last);
            rows.add(like.text(row, 0) + "," + like.text(row, 1) + "," + last);
        }
        return table(String.join(";", rows));
    }

    private static Table table(String text) {
        List<List<String>> rows = Arrays.stream(text.split(";"))
                .map(row -> List.of(row.split(",", -1)))
                .toList();
        return Table.ofText(
                "data.csv",
                rows.get(0),
                rows.subList(1, rows.size()),
                IntStream.rangeClosed(2, rows.size()).toArray());
    }
}
