// Whether to believe the run, and its headline numbers.

/** Warnings after which an answer can be sds from the truth, however small its Monte Carlo error. */
const GRAVE_WARNINGS = new Set([
  "censoring",
  "epsilon-wide",
  "extrapolated",
  "learned-misfit",
  "no-noise",
  "outside-training",
  "prior-conflict",
  "simulator-coding",
  "simulator-dependent",
  "simulator-size",
  "site-impossible",
  "site-never-matched",
  "sites-missing",
]);

function isGrave(warning) {
  return GRAVE_WARNINGS.has(warning.code);
}

/** Each mean's Monte Carlo error in posterior standard deviations. */
function relativeErrors(posterior) {
  return posterior.mean.map(
    (mean, i) => (posterior.monteCarloError?.[i] ?? NaN) / Math.sqrt(posterior.covariance[i][i]),
  );
}

function runVerdict(result) {
  const warnings = result.warningDetails ?? [];
  const [tone, headline, text] = outcome(result, warnings.length);
  const gravestFirst = d3.sort(warnings, (warning) => Number(!isGrave(warning)));
  return verdict(tone, headline, element("p", text), warningsInBrief(gravestFirst));
}

function outcome(result, warnings) {
  const short = "The numbers below are where the run stopped. They are not a finished answer.";
  if (result.status === "budget-spent") return ["bad", "Stopped early: the budget ran out", short];
  if (result.refinement?.reliable === false) {
    const text = result.refined ? short : "It was set aside, so the numbers below are EP's approximation.";
    return ["bad", "The refinement is unreliable", text];
  }
  if (result.warningDetails?.some((warning) => warning.code === "extrapolated")) {
    const why = "The learned likelihood is a guess there, so the numbers below may be off by more than their error.";
    return ["bad", "The answer hangs on data beyond the simulations", why];
  }
  if (result.status !== "converged") return ["bad", "Not converged", short];
  if (result.warningDetails?.some(isGrave)) {
    const why = "The numbers below can be several sds off, which their Monte Carlo error does not show.";
    return ["bad", "Converged, but the answer is in doubt", why];
  }
  const settled =
    result.likelihood === "learned" && result.simulations > 0
      ? "Fresh simulations bear out the learned likelihood, at the accuracy asked for."
      : `EP settled after ${plural(result.passes, "pass", "passes")}, at the accuracy asked for.`;
  return warnings > 0
    ? ["caution", `Converged, with ${plural(warnings, "warning")}`, settled]
    : ["good", "Converged", settled];
}

function runFacts(result) {
  const error = Math.max(...relativeErrors(result.refined ?? result.posterior));
  const sites = result.diagnostics?.sites?.length ?? 0;
  return facts([
    ["Monte Carlo error", known(error) ? `${number(error, 2)} sd` : "unknown"],
    ["Likelihood", (result.likelihood === "learned" || result.run?.settings?.likelihood === "known") && result.likelihood],
    ["Epsilon", (result.likelihood === "learned" ? result.epsilon > 0 : known(result.epsilon)) && number(result.epsilon)],
    ["Sites", sites > 0 && count(sites)],
    ["Groups' own values", result.groups && count(result.groups.length)],
    ["Passes", count(result.passes)],
    ["Simulations", count(result.simulations)],
    [
      result.composite ? "Composite log evidence" : "Log evidence",
      known(result.logEvidence) && withError(result.logEvidence, result.logEvidenceError),
    ],
    [`elpd, ${result.loo?.kind}`, known(result.loo?.elpd) && withError(result.loo.elpd, result.loo.se)],
  ]);
}
