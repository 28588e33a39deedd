// Whether to believe the run, and its headline numbers.

/** Each mean's Monte Carlo error in posterior standard deviations. */
function relativeErrors(posterior) {
  return posterior.mean.map(
    (mean, i) => (posterior.monteCarloError?.[i] ?? NaN) / Math.sqrt(posterior.covariance[i][i]),
  );
}

function runVerdict(result) {
  const warnings = result.warningDetails ?? [];
  const [tone, headline, text] = outcome(result, warnings.length);
  return verdict(tone, headline, element("p", text), warningsInBrief(warnings));
}

function outcome(result, warnings) {
  const short = "The numbers below are where the run stopped. They are not a finished answer.";
  if (result.status === "budget-spent") return ["bad", "Stopped early: the budget ran out", short];
  if (result.refinement?.reliable === false) {
    return ["bad", "The refinement is unreliable", "It was set aside, so the numbers below are EP's approximation."];
  }
  if (result.warningDetails?.some((warning) => warning.code === "extrapolated")) {
    const why = "The learned likelihood is a guess there, so the numbers below may be off by more than their error.";
    return ["bad", "The answer hangs on data beyond the simulations", why];
  }
  if (result.status !== "converged") return ["bad", "Not converged", short];
  const settled =
    result.likelihood === "learned"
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
    ["Likelihood", result.likelihood === "learned" && "learned"],
    ["Epsilon", (result.likelihood === "learned" ? result.epsilon > 0 : known(result.epsilon)) && number(result.epsilon)],
    ["Sites", sites > 0 && count(sites)],
    ["Passes", count(result.passes)],
    ["Simulations", count(result.simulations)],
    [
      result.composite ? "Composite log evidence" : "Log evidence",
      known(result.logEvidence) && withError(result.logEvidence, result.logEvidenceError),
    ],
  ]);
}
