// The runs' posteriors, overlaid wherever parameters share a name.

const RUN_COLOURS = [COLOURS.ep, COLOURS.refined, COLOURS.adjusted, "#9446a6", "#8a6d1d", "#c2416b", COLOURS.ink];
const RUN_DASHES = [null, "6 3", "2 2"];

/** One entry for each parameter of a run, from the posterior that the run's own report leads with. */
function answersOf(run, result, draws, position) {
  const kind = result.adjusted ? "adjusted" : result.refined ? "refined" : "EP";
  const shown = run.status === "converged" ? kind : `${kind}, ${run.status}`;
  const style = {
    name: `${run.name} (${shown})`,
    colour: RUN_COLOURS[position % RUN_COLOURS.length],
    dash: RUN_DASHES[position % RUN_DASHES.length],
  };
  const curveOf = (parameter) => {
    if (result.adjusted) return gaussianCurve(parameter.scale, parameter.adjusted);
    return result.refined ? smoothedCurve(parameter) : parameter.epCurve;
  };
  return parametersOf(result, draws).map((parameter) => ({
    run: run.name,
    shown,
    style,
    name: parameter.name,
    scale: parameter.scale,
    marginal: parameter.adjustedMarginal ?? parameter.marginal,
    curve: curveOf(parameter),
  }));
}

function posteriorsSection(answers) {
  const byName = d3.groups(answers, (answer) => answer.name);
  const shown = selected(byName, ([name]) => name);
  const value = (title, pick) => ({ title, cell: ({ marginal }) => estimate(pick(marginal), marginal) });
  return section(
    "Posteriors",
    figure({
      title: "Posterior densities",
      caption:
        "Natural units. Parameters are matched by name, and a name may mean different things in different models." +
        selectionNote(shown.length, byName.length),
      legend: [...new Set(answers.map((answer) => answer.style))],
      layout: parameterGrid(shown.map(overlaidPanel)),
    }),
    table(
      byName.flatMap(([, members]) => members),
      [
        { title: "Parameter", text: true, cell: (row) => row.name },
        { title: "Run", text: true, cell: (row) => row.run },
        value("Mean", (marginal) => marginal.mean),
        value("SD", (marginal) => marginal.sd),
        value("2.5%", (marginal) => marginal.quantiles["2.5"]),
        value("97.5%", (marginal) => marginal.quantiles["97.5"]),
        { title: "Posterior", cell: (row) => row.shown },
      ],
    ),
  );
}

function overlaidPanel([name, members]) {
  const domain = padded(
    members.flatMap(({ marginal, scale }) => bulk(marginal, scale)),
    0.01,
  );
  const top = peak(
    members.flatMap((member) => member.curve),
    domain,
  );
  return {
    title: name,
    x: { domain },
    y: { domain: [0, 1.06 * (top || 1)], hidden: true },
    draw(plot) {
      for (const { curve, style } of members) {
        plot.under(curve, { ...style, opacity: 0.08 });
        plot.line(curve, style);
      }
    },
  };
}
