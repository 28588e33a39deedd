// Evidences and Bayes factors. Java has decided which runs can be compared.

function comparisonVerdict({ verdict: kind, message, warningDetails }) {
  const [tone, headline] = {
    favoured: ["good", "The evidence favours one run"],
    undecided: ["caution", "The evidence does not separate the best runs"],
    partial: ["caution", "Only some evidences can be compared"],
    incomparable: ["bad", "The evidences cannot be compared"],
  }[kind];
  const worried = tone === "good" && warningDetails.length > 0;
  return verdict(worried ? "caution" : tone, headline, element("p", message), warningsInBrief(warningDetails));
}

function evidenceSection(runs) {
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
