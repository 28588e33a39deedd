# Ten subjects, each with a boundary of their own. The guide is docs/groups.md.
# The data are simulated, by `epabc simulate`, at drift[easy] 1.5, drift[hard] 0.5, boundary.mean 0.4,
# boundary.sd 0.25 and nondecision 0.3.
model: {name: diffusion, lapse: 0.05, longest: 5}
data: data.csv
group: subject
prior:
  drift: {by: difficulty, each: "normal(0, 2)"}
  boundary: {mean: "normal(0.5, 0.5)", sd: halfnormal(0.5)}
  start: fixed(0.5)
  nondecision: lognormal(-1, 0.5)
accuracy: 0.2
