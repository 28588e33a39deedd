// How the approximation and its error moved from pass to pass.

function convergenceSection(result, parameters) {
  const passes = result.diagnostics?.passes ?? [];
  if (passes.length === 0) return section("Convergence", element("p", "The run stopped before its first pass ended."));
  const details = folded("Table of passes", passTable(passes), element("p.note", updateNotes(result.diagnostics)));
  if (passes.length === 1 && result.likelihood === "learned") {
    const text = "EP made one pass over the final learned density, so there is no course to draw.";
    return section("Convergence", element("p", text), details);
  }
  const x = countingAxis(passes[0].pass, passes.at(-1).pass, "Pass");
  return section(
    "Convergence",
    figure({
      title: "EP's approximation by pass",
      caption:
        "The centre, with two standard deviations each way on the working scale. Both should level off." +
        selectionNote(parameters.length, result.parameters.length),
      layout: parameterGrid(parameters.map((parameter) => tracePanel(parameter, passes, x))),
    }),
    errorFigure(passes, x, Number(result.run?.settings?.accuracy)),
    details,
  );
}

function tracePanel({ name, index, scale }, passes, x) {
  const centres = passes.map((pass) => [pass.pass, pass.mean[index]]);
  const band = passes.map(({ pass, mean, sd }) => [pass, ...[-2, 2].map((z) => (mean[index] ?? NaN) + z * sd[index])]);
  // The first passes can be as wide as the prior, which would flatten the ones that matter.
  const late = band.slice(band.length >> 1).flatMap(([, low, high]) => [low, high]);
  return {
    title: name,
    x,
    y: workingAxis(scale, padded(late, 0.5)),
    draw(plot) {
      if (band.length > 1) plot.band(band, STYLES.ep);
      else
        plot.lines(
          band.map(([pass, low, high]) => [
            [pass, low],
            [pass, high],
          ]),
          STYLES.ep,
        );
      plot.line(centres, STYLES.ep);
      if (passes.length <= 30) plot.dots(centres, { ...STYLES.ep, radius: 2.5 });
    },
  };
}

function errorFigure(passes, x, accuracy) {
  const series = [
    { name: "Monte Carlo error", colour: COLOURS.ep, field: "error" },
    { name: "Move of an undamped pass", colour: COLOURS.refined, field: "move" },
  ].filter(({ field }) => passes.some((pass) => pass[field] > 0));
  if (series.length === 0) return null;
  // Passes over a density state no error of their own, so there is nothing to hold against the accuracy.
  const hasErrors = series[0].field === "error";
  const goal = hasErrors ? accuracy : NaN;
  const target = { name: "Accuracy asked for", colour: COLOURS.ink, dash: "5 3" };
  const values = series.flatMap(({ field }) => passes.map((pass) => pass[field]));
  const draw = (plot) => {
    if (known(goal)) plot.horizontal(goal, target);
    for (const style of series) {
      const points = passes.map((pass) => [
        pass.pass,
        pass[style.field],
        `Pass ${pass.pass}: ${number(pass[style.field])}`,
      ]);
      plot.line(
        points.map((point) => point.slice(0, 2)),
        style,
      );
      plot.dots(points, crowd(points.length, style.colour));
    }
  };
  return figure({
    title: hasErrors ? "Error and movement by pass" : "Movement by pass",
    caption: "The largest over the parameters. EP has settled once a pass moves it no further than noise would.",
    legend: [...series, known(goal) && target],
    layout: grid([{ x, y: logAxis([...values, goal], "Posterior sds"), draw }], { widest: Infinity }),
  });
}

function passTable(passes) {
  const columns = [
    { title: "Pass", text: true, cell: (row) => count(row.pass) },
    passes.some((row) => row.epsilon > 0) && { title: "Epsilon", cell: (row) => number(row.epsilon) },
    { title: "Simulations so far", cell: (row) => count(row.simulations) },
    { title: "Damping", cell: (row) => fixed(row.damping, 2) },
    passes.some((row) => known(row.error)) && { title: "MC error", cell: (row) => fixed(row.error, 3) },
    { title: "Move", cell: (row) => fixed(row.move, 3) },
    { title: "Sites put off", cell: (row) => count(row.putOff) },
  ];
  return table(passes, columns.filter(Boolean));
}

function updateNotes({ shortenedUpdates, invalidSimulations }) {
  return (
    `Updates shortened to keep the approximation proper: ${count(shortenedUpdates)}. ` +
    `Simulations that held NaN or an infinity: ${count(invalidSimulations)}.`
  );
}
