package org.epabc.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.epabc.api.Fixtures.table;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
    private static final Table DATA = table("x,z,a,b,n;1,3,lo,p,4;2,1,hi,p,4;4,4,lo,q,4;7,1,hi,q,4;3,5,lo,r,6;"
            + "5,9,hi,r,6;9,2,lo,p,6;6,6,hi,p,6;8,5,lo,q,8;2,3,hi,q,8;11,5,lo,r,8;13,8,hi,r,8");
    private static final Table AWKWARD = table("height,feet,one,same,gap,typo,snow depth,intercept,g;"
            + "1,13.5,7,k,1,1,2,1,u;2,17,7,k,,2o,5,3,u;4,24,7,k,3,3,1,2,v;5,27.5,7,k,4,4,1,9,");

    /** The references are R's {@code crossprod(model.matrix(formula, data), (1:12)^2)}. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            1                 ; intercept                                                 ; 650
            x + a             ; intercept x a[hi]                                         ; 650 5288 364
            ~ x * a           ; intercept x a[hi] x:a[hi]                                 ; 650 5288 364 2756
            0 + a + b         ; a[lo] a[hi] b[q] b[r]                                     ; 286 364 206 326
            b + x - 1         ; b[p] b[q] b[r] x                                          ; 118 206 326 5288
            -1 + x            ; x                                                         ; 5288
            a * b             ; intercept a[hi] b[q] b[r] a[hi]:b[q] a[hi]:b[r]           ; 650 364 206 326 116 180
            x:a               ; intercept x:a[lo] x:a[hi]                                 ; 650 2532 2756
            a/b               ; intercept a[hi] a[lo]:b[q] a[hi]:b[q] a[lo]:b[r] a[hi]:b[r] ; 650 364 90 116 146 180
            a/x               ; intercept a[hi] a[lo]:x a[hi]:x                           ; 650 364 2532 2756
            0 + a:b           ; a[lo]:b[p] a[hi]:b[p] a[lo]:b[q] a[hi]:b[q] a[lo]:b[r] a[hi]:b[r] ; 50 68 90 116 146 180
            x:z + a           ; intercept a[hi] x:z                                       ; 650 364 30919
            (x + z):a         ; intercept x:a[lo] x:a[hi] z:a[lo] z:a[hi]                 ; 650 2532 2756 1272 2180
            (x + z) * a - z:a ; intercept x z a[hi] x:a[hi]                               ; 650 5288 3452 364 2756
            factor(n)         ; intercept n[6] n[8]                                       ; 650 174 446
            a + x:b           ; intercept a[hi] x:b[p] x:b[q] x:b[r]                      ; 650 364 834 996 3458
            `x` + X + (1 | b) ; intercept x                                               ; 650 5288
            """)
    void theModelMatrixIsThatOfR(String text, String names, String sums) {
        Formula formula = Formula.of(text, DATA);
        double[][] design = formula.design(DATA);

        assertThat(formula.names()).containsExactly(names.split(" "));
        assertThat(IntStream.range(0, design[0].length)
                        .mapToObj(j -> IntStream.range(0, 12)
                                .mapToDouble(i -> design[i][j] * (i + 1) * (i + 1))
                                .sum()))
                .containsExactlyElementsOf(
                        Arrays.stream(sums.split(" ")).map(Double::valueOf).toList());
    }

    @Test
    void effectsAreNestedCrossedAndCorrelatedAsWritten() {
        Formula formula = Formula.of("x * b + (1 + a | n/b) + (z || b) + (0 + x | b)", DATA);
        List<Formula.Effects> effects = formula.effects();

        assertThat(formula.terms()).containsExactly("intercept", "x", "b", "b", "x:b", "x:b");
        assertThat(formula.columns()).containsExactly("x", "b", "a", "n", "z");
        assertThat(effects).extracting(Formula.Effects::grouping).containsExactly("n", "n:b", "b", "b");
        assertThat(effects).extracting(Formula.Effects::correlated).containsExactly(true, true, false, false);
        assertThat(effects.get(1).names()).containsExactly("intercept", "a[hi]");
        assertThat(effects.get(1).terms()).containsExactly("intercept", "a");
        assertThat(effects.get(1).labels(DATA.select(0, 2, 11))).containsExactly("4:p", "4:q", "8:r");
        assertThat(effects.get(2).design(DATA.select(5))).isDeepEqualTo(new double[][] {{1, 9}});
        assertThat(effects.get(3).names()).containsExactly("x");
    }

    @Test
    void newRowsKeepTheBoundLevelsAndMayBeOfNewGroups() {
        Formula formula = Formula.of("x:a + b + (1 | n:b)", DATA);
        Table fresh = table("b,a,x,n;r,hi,2.5,1:2");

        assertThat(formula.design(fresh)).isDeepEqualTo(new double[][] {{1, 0, 1, 0, 2.5}});
        assertThat(formula.effects().get(0).labels(fresh)).containsExactly("`1:2`:r");
        assertThatThrownBy(() -> formula.design(table("b,a,x;s,hi,1"))).hasMessageContaining("'s' is not a label");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            log(height)               ; add a column
            I(height^2)               ; add a column
            height^2                  ; add a column
            2 * height                ; add a column
            height * height           ; add a column
            height / feet             ; add a column
            height - feet             ; add a column
            factor(height > 2)        ; add a column
            feet ~ height             ; only what follows the '~'
            ""                        ; ends where a term should follow
            0                         ; has no term
            (1 | same                 ; lacks a ')'
            1 | same                  ; parentheses of its own
            (0 | same)                ; needs terms before each '|'
            feet:(1 | same)           ; something other than columns
            height feet               ; cannot be read at 'feet'
            `height                   ; between two backquotes
            hieght                    ; Did you mean 'height'?
            snow depth                ; Did you mean '`snow depth`'?
            one                       ; 'one' is constant
            same                      ; 'same' is constant
            `snow depth` + height + feet ; 'feet' is collinear with 'intercept', 'height', so
            (1 | same)                ; every row has the same 'same'
            (1 | feet) + (height | feet) ; 'intercept' that varies by 'feet' is in the formula twice
            gap                       ; line 3 (row 2), column 'gap': '' is missing
            (1 | g)                   ; line 5 (row 4), column 'g': '' is missing
            typo                      ; write factor(typo)
            intercept                 ; would be named 'intercept'
            """)
    void badInputGetsOneMessage(String text, String words) {
        assertThatThrownBy(() -> Formula.of(text, AWKWARD))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
    }

    @Test
    void endlessFormulasAreRefused() {
        assertThatThrownBy(() -> Formula.of("(".repeat(100_000), DATA)).hasMessageContaining("parentheses");
        List<String> columns = IntStream.range(0, 40).mapToObj(j -> "c" + j).toList();
        assertThatThrownBy(() -> Formula.of(String.join("*", columns), Table.ofRows(columns, new double[1][40])))
                .hasMessageContaining("more than 1000 terms");
    }

    @Test
    @Timeout(30)
    void aLargeStudyInAwkwardUnitsIsTakenAsItIs() {
        double[][] rows = IntStream.range(0, 100_000)
                .mapToObj(i ->
                        new double[] {i % 10_000, 1990 + i % 7, 1.7e9 + i % 11, 3 * (1990 + i % 7) + 0.1, 1e-9 * (i % 3)
                        })
                .toArray(double[][]::new);
        Table data = Table.ofRows(List.of("id", "year", "clock", "copy", "tiny"), rows);
        Formula formula = Formula.of("year * tiny + clock + (year | id)", data);

        assertThat(formula.design(data)[13]).containsExactly(1, 1996, 1e-9, 1.7e9 + 2, 1996 * 1e-9);
        assertThat(formula.effects().get(0).labels(data).stream().distinct().count())
                .isEqualTo(10_000);
        assertThatThrownBy(() -> Formula.of("year + copy", data)).hasMessageContaining("'copy' is collinear");
        assertThatThrownBy(() -> Formula.of("factor(id)", data)).hasMessageContaining("10000 coefficients");
    }
}
