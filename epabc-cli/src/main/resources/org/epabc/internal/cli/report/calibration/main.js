// The report of simulation-based calibration.

function failuresSection(failures) {
  if (failures.length === 0) return null;
  return section(
    "Failed fits",
    element(
      "p",
      "These data sets have no ranks. If they lie in one part of the prior, the rest are not a fair sample.",
    ),
    table(failures, [
      { title: "Data set", text: true, cell: (row) => count(row.dataset) },
      { title: "Seed", cell: (row) => String(row.seed) },
      { title: "True values", text: true, cell: (row) => row.theta.map((value) => number(value, 4)).join(", ") },
      { title: "Cause", text: true, cell: (row) => row.message },
    ]),
  );
}

function showCalibration(calibration) {
  const warnings = calibration.warningDetails ?? [];
  const headline = capitalised(calibration.verdict);
  showPage({
    kind: "calibrate",
    title: runTitle(calibration.run, "Calibration"),
    version: calibration.run?.version,
    lead: [
      verdict(
        TONES[calibration.verdict] ?? "caution",
        headline,
        element("p", calibration.message),
        warningsInBrief(warnings),
      ),
      facts([
        ["Data sets", count(calibration.datasets)],
        ["Fitted", count(calibration.fitted)],
        ["Short of the accuracy", count(calibration.shortOfTarget)],
        ["Failed", count(calibration.failed)],
        ["Simulations", count(calibration.simulations)],
      ]),
    ],
    sections: [
      // The verdict is that of the last answer, so it comes first.
      ...d3.reverse(calibration.answers).map(answerSection),
      failuresSection(calibration.failures ?? []),
      warningsSection(warnings),
      repeatSection(calibration.run),
    ],
  });
}

addEventListener("DOMContentLoaded", () => showCalibration(embedded("calibration")));
