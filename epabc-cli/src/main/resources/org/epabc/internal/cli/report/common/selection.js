// Which parameters get a panel of their own, where there are too many for all.

const MOST_PANELS = 30;
const SELECTED_PANELS = 12;

/** What the levels of a parameter, or the elements of a vector, have in common. */
function familyOf(name) {
  return name.replace(/\[.*\]/s, "");
}

/** All the items, or a few in their order: one of each family before a second of any, and minor items after others. */
function selected(items, nameOf, isMinor = () => false) {
  if (items.length <= MOST_PANELS) return items;
  const families = d3.groups(items, (item) => familyOf(nameOf(item)));
  const turns = new Map(families.flatMap(([, members]) => members.map((item, turn) => [item, turn])));
  const inOrder = d3.sort(items, (item) => 2 * turns.get(item) + Number(isMinor(item)));
  const chosen = new Set(inOrder.slice(0, SELECTED_PANELS));
  return items.filter((item) => chosen.has(item));
}

function selectionNote(shown, total) {
  return shown < total ? ` These are ${count(shown)} of the ${count(total)} parameters.` : "";
}
