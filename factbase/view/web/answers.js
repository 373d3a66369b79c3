// Lists rows and steps through them: those of the goal, or the pairs behind a cell of the matrix.

const stepper = { rows: [], place: -1, list: null };

/** A value is the rank of an element, a list, or text. */
function drawValue(value) {
  if (typeof value === "number") return summaryOf(elements[value]);
  const spelled = (item) => {
    if (Array.isArray(item)) return `[${item.map(spelled).join(", ")}]`;
    return typeof item === "number" ? describe(elements[item]) : item;
  };
  return html("bdi", { title: spelled(value) }, html("span", {}, spelled(value)));
}

function tally() {
  const { rows, place } = stepper;
  if (place < 0) return counted(rows.length, "row");
  return `Row ${numeral(place + 1)} of ${numeral(rows.length)}`;
}

function goToRow(place) {
  const { rows, list } = stepper;
  list.querySelector("[aria-current]")?.removeAttribute("aria-current");
  stepper.place = place;
  byId("tally").textContent = tally();
  const item = list.reach(place).firstChild;
  item.setAttribute("aria-current", true);
  bringIntoView(item, list);
  const row = rows[place].flat(Infinity).filter(Number.isInteger).map((rank) => elements[rank]);
  if (state.tab === "matrix") showTab("text");
  choose(row.find(isInText) ?? row[0] ?? null, { row });
}

function stepRows(step) {
  const { rows, place } = stepper;
  const from = place < 0 && step < 0 ? 0 : place;
  if (rows.length) goToRow((from + step + rows.length) % rows.length);
}

function showRows(answers) {
  const panel = byId("answers");
  const { goal, columns, rows } = answers;
  const drawRow = (row, place) => html("button", { class: "row", onclick: () => goToRow(place) },
    row.length ? [] : "true",
    row.map((value, at) =>
      html("span", { class: "link" }, html("code", {}, columns[at]), drawValue(value))));
  const button = (label, onclick) => html("button", { class: "button", onclick }, label);
  const steps = [button("Previous", () => stepRows(-1)), button("Next", () => stepRows(1))];
  Object.assign(stepper, { rows, place: -1, list: growingList("ol", rows, drawRow, 100) });
  choose(null, { row: [] });
  refill(panel, html("pre", {}, `?- ${goal}`),
    html("div", { class: "steps" }, html("span", { id: "tally" }, tally()),
      rows.length > 0 && steps),
    stepper.list,
    data.answers && answers !== data.answers &&
      html("button", { class: "more", onclick: () => showRows(data.answers) }, "Back to the goal"),
  ).hidden = false;
}

function startAnswers() {
  listen("rows", showRows);
  if (data.answers) showRows(data.answers);
}
