// Warnings, each {code, message, advice}: briefly in a verdict, and in full further down.

/** The first warning of each of the first few kinds. */
function warningsInBrief(warnings) {
  if (warnings.length === 0) return null;
  const shown = d3
    .groups(warnings, (warning) => warning.code)
    .slice(0, 3)
    .map(([, [first]]) => first);
  const more = warnings.length - shown.length;
  return [
    element(
      "ul",
      shown.map((warning) => element("li", warning.message)),
    ),
    element("p", link("warnings", more > 0 ? `${count(more)} more, and what to do` : "What to do")),
  ];
}

function warningsSection(warnings) {
  if (warnings.length === 0) return null;
  const entry = ([code, advice, alike]) =>
    element(
      "div.warning",
      element("code", code),
      alike.map((warning) => element("p", warning.message)),
      advice ? element("p", element("strong", "What to do: "), advice) : null,
    );
  return section(
    "Warnings",
    d3
      .flatGroup(
        warnings,
        (warning) => warning.code,
        (warning) => warning.advice,
      )
      .map(entry),
  );
}
