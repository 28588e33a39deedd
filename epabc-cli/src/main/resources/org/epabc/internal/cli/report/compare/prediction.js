// Differences in leave-one-out predictive density. Java has decided which runs can be compared.

function predictionSection({ loo, looMessages }) {
  const scored = loo.filter((run) => known(run.elpd));
  const difference = (run) => (run.name === run.reference ? "0" : withError(run.difference, run.differenceError));
  return section(
    "Prediction",
    scored.length > 0 &&
      table(
        d3.sort(scored, (run) => -run.elpd),
        [
          ...EVIDENCE_COLUMNS.slice(0, 2),
          { title: "Against", text: true, cell: (run) => run.reference ?? MISSING },
          { title: "elpd", cell: (run) => withError(run.elpd, run.se) },
          { title: "Difference", cell: difference },
          { title: "Learning error", cell: (run) => number(run.learningError, 2) },
          { title: "Unreliable terms", cell: (run) => count(run.unreliable) },
        ],
      ),
    looMessages.map((message) => element("p", message)),
    scored.length > 0 &&
      element(
        "p.note",
        "elpd is the sum of each chunk's log predictive density given the other chunks, and higher is better. Its " +
          "errors are standard errors over data sets. Unlike the evidence, it hardly depends on a wide prior.",
      ),
  );
}
