// The table of relations between element types. A cell lists the pairs of elements behind it.

const SIGNS = {
  overlaps: ["✕", "some cross"],
  identical: ["=", "identical"],
  includes: ["⊃", "the row includes the column"],
  within: ["⊂", "the row is within the column"],
  mixed: ["⊃⊂", "nested both ways"],
};

function pairsOf(relation, from, to) {
  return from.elements.flatMap((a) =>
    related(relation, a).filter((b) => b.type === to).map((b) => [a, b]));
}

/** The pairs that make a cell what it is, with the goal that finds the same. */
function pairsBehind({ row, column, relation }) {
  if (relation === "overlaps" || relation === "identical") {
    return [`${relation}(A, B)`, pairsOf(relation, row, column)];
  }
  const sharing = (from, to) =>
    pairsOf("includes", from, to).filter(([outer, inner]) => !holds("trails", inner, outer));
  const inverted = sharing(column, row).filter(([b, a]) => !holds("identical", a, b));
  return ["intersects(A, B)", [...sharing(row, column), ...inverted.map(([b, a]) => [a, b])]];
}

function openCell(cell, button) {
  byId("matrix").querySelector("[aria-pressed]")?.removeAttribute("aria-pressed");
  button.setAttribute("aria-pressed", true);
  const [test, pairs] = pairsBehind(cell);
  const pick = (type, name) =>
    `element(${prologAtom(type.layer.name)}, ${prologAtom(type.name)}, ${name})`;
  announce("rows", {
    goal: `${pick(cell.row, "A")}, ${pick(cell.column, "B")}, ${test}`,
    columns: ["A", "B"],
    rows: pairs.map(([a, b]) => [a.rank, b.rank]).sort((x, y) => x[0] - y[0] || x[1] - y[1]),
  });
}

function drawCell(cell) {
  if (!cell) return html("td");
  const { row, column, relation, counts } = cell;
  const detail = ["identical", "includes", "within", "overlaps"]
    .flatMap((name, at) => (counts[at] ? [`${name} ${counts[at]}`] : []));
  const label = `${typeName(row)} ${relation} ${typeName(column)}`;
  const count = relation === "overlaps" ? counts[3] : counts.reduce((a, b) => a + b);
  return html("td", {}, html("button", {
    class: relation,
    title: `${label}\n${detail.join(", ")}`,
    "aria-label": `${label}: ${counted(count, "pair")}`,
    onclick: (event) => openCell(cell, event.currentTarget),
  }, html("b", {}, SIGNS[relation][0]), numeral(count)));
}

function drawGrid(cells) {
  const axis = (side) => layers
    .map((layer) => layer.types.filter((type) => cells.some((cell) => cell[side] === type)))
    .filter((group) => group.length);
  const columns = axis("column");
  const byRow = Map.groupBy(cells, (cell) => cell.row);
  const heading = (scope, { layer }, text, span = {}) =>
    html("th", { scope, style: layer.style, ...span }, text);
  const corner = () => html("td", { colspan: 2 });
  return html("table", { class: classes({ dense: columns.flat().length > 12 }) },
    html("thead", {},
      html("tr", {}, corner(), columns.map((group) =>
        heading("colgroup", group[0], group[0].layer.name, { colspan: group.length }))),
      html("tr", {}, corner(), columns.flat().map((type) => 
        heading("col", type, html("span", {}, type.name))))),
    axis("row").map((group) => html("tbody", {}, group.map((type, at) => html("tr", {},
      at === 0 && heading("rowgroup", type, type.layer.name, { rowspan: group.length }),
      heading("row", type, type.name),
      columns.flat().map((column) =>
        drawCell(byRow.get(type).find((cell) => cell.column === column))))))));
}

function drawMatrix() {
  const cells = data.matrix
    .map(([layer, name, relation, otherLayer, otherName, ...counts]) => ({
      row: typeNamed(layer, name), column: typeNamed(otherLayer, otherName), relation, counts,
    }))
    .filter(({ row, column }) => row && column && isOn(row) && isOn(column));
  const signs = Object.entries(SIGNS).map(([relation, [sign, meaning]]) =>
    html("li", {}, html("b", { class: relation }, sign), meaning));
  const note = cells.length
    ? "Numbers count pairs of elements in the whole base. Choose a cell to step through its pairs."
    : "No two types that are switched on share any text.";
  refill(byId("matrix"),
    cells.length > 0 && [html("ul", { class: "signs" }, signs), drawGrid(cells)],
    html("p", { class: "note" }, note));
}

const startMatrix = () => drawWhileOpen("matrix", ["layout"], drawMatrix);
