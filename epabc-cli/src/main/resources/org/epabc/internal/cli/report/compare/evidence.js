// Evidences and Bayes factors. Java has decided which runs can be compared.

function comparisonVerdict({ verdict: kind, message, warningDetails }) {
  const [tone, headline] = {
    favoured: ["good", "The data favour one run"],
    undecided: ["caution", "The evidence does not separate the best runs"],
    partial: ["caution", "Only some evidences can be compared"],
    incomparable: ["bad", "The evidences cannot be compared"],
  }[kind];
  const worried = tone === "good" && warningDetails.length > 0;
  return verdict(worried ? "caution" : tone, headline, element("p", message), warningsInBrief(warningDetails));
}

function rankingSection(ranking) {
  if (ranking.length === 0) return null;
  return section(
    "Information criterion",
    d3
      .groups(ranking, (run) => run.reference)
      .map(([, members]) =>
        table(members, [
          ...EVIDENCE_COLUMNS.slice(0, 2),
          { title: "Log likelihood", cell: (run) => fixed(run.logLikelihood, 1) },
          { title: "Penalty", cell: (run) => fixed(run.penalty, 1) },
          { title: "CLIC", cell: (run) => fixed(run.clic, 1) },
          { title: "Behind the best", cell: (run) => fixed(run.behind, 1) },
        ]),
      ),
    element(
      "p.note",
      "CLIC is twice the penalty less twice the composite log likelihood, and lower is better. A composite likelihood " +
        "counts each value many times, so judge a difference against the penalties, and not as one of AIC.",
    ),
  );
}

function evidenceSection(runs) {
  if (runs.length === 0) return null;
  const groups = d3.groups(
    runs.filter((run) => run.reference != null),
    (run) => run.reference,
  );
  const others = runs.filter((run) => run.reference == null);
  return section(
    "Evidence",
    groups.map(([reference, members]) => [
      groups.length > 1 && element("h3", `Against ${reference}`),
      factorTable(members),
    ]),
    groups.length > 0 &&
      element(
        "p.note",
        "Logarithms are natural. Bayes factors are against the best run, and probabilities assume equal prior odds. " +
          "Errors are Monte Carlo standard errors: they leave out the error of EP's approximation and of epsilon.",
      ),
    others.length > 0 && [
      element("h3", "Not comparable with another run"),
      table(others, [...EVIDENCE_COLUMNS, { title: "Status", cell: (run) => run.status }]),
    ],
  );
}

const EVIDENCE_COLUMNS = [
  { title: "Run", text: true, cell: (run) => run.name },
  { title: "Model", text: true, cell: (run) => run.model },
  { title: "Epsilon", cell: (run) => number(run.epsilon) },
  { title: "Log evidence", cell: (run) => withError(run.logEvidence, run.logEvidenceError) },
];

function factorTable(members) {
  const logFactor = (run) =>
    run.name === run.reference ? "0" : withError(run.logBayesFactor, run.logBayesFactorError);
  return table(
    d3.sort(members, (run) => -run.logEvidence),
    [
      ...EVIDENCE_COLUMNS,
      { title: "Log Bayes factor", cell: logFactor },
      { title: "Bayes factor", cell: (run) => exponential(run.logBayesFactor) },
      { title: "Probability", cell: (run) => fixed(run.probability, 3) },
    ],
  );
}

/** The exponential of a number, which may be too small for a double. */
function exponential(log) {
  if (log > -700) return number(Math.exp(log));
  const power = Math.floor(log / Math.LN10);
  return `${fixed(Math.exp(log - power * Math.LN10), 1)}e${power}`;
}
