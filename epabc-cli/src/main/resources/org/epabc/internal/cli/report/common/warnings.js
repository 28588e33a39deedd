// Warnings, each {code, message, advice}: briefly in a verdict, and in full further down.

function warningsInBrief(warnings) {
  const most = 3;
  if (warnings.length === 0) return null;
  const rest = warnings.length > most ? `${count(warnings.length - most)} more, and what to do` : "What to do";
  return [
    element("ul", warnings.slice(0, most).map((warning) => element("li", warning.message))),
    element("p", link("warnings", rest)),
  ];
}

function warningsSection(warnings) {
  if (warnings.length === 0) return null;
  const entry = ({ code, message, advice }) =>
    element(
      "div.warning",
      element("code", code),
      element("p", message),
      advice ? element("p", element("strong", "What to do: "), advice) : null,
    );
  return section("Warnings", warnings.map(entry));
}
