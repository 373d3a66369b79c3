// The layers' trees over the leaves that they share (a GODDAG). A leaf is the text between two
// neighbouring tags of any layer. Layers alternate above and below the leaves.

const leafWidth = measurer(18, "--serif");
const LEVEL = 44;
const LEAF = 36;
const SMALLEST_SCALE = 0.75;
const LONGEST_LEAF = 44;

/** The passage is `[start, end]`. */
let passage = null;

const passageLength = () => Math.max(30, byId("trees").clientWidth / 12);

/** A passage from `start` that fills the panel, ending where an element ends. */
function passageFrom(start) {
  const { home } = state;
  const limit = Math.min(home.end, start + passageLength());
  const ends = home.elements.filter((e) => isShown(e) && start < e.end && e.end <= limit);
  const last = ends.reduce((most, element) => Math.max(most, element.end), start);
  let end = Math.floor(limit === home.end || last - start < (limit - start) / 2 ? limit : last);
  while (end !== last && end < Math.min(home.end, limit + 20) && !isBlank(home, end)) end++;
  return [start, end];
}

function passageOfChoice() {
  const { home, chosen, row } = state;
  if (chosen?.home !== home || !isInText(chosen)) {
    return passageFrom(flow.home === home ? Math.max(home.start, readingAt) : home.start);
  }
  const crossed = related("overlaps", chosen).filter(isShown);
  const together = row.includes(chosen) ? row : [chosen, ...crossed];
  const extent = (some) => [
    some.reduce((least, e) => Math.min(least, e.start), home.end),
    some.reduce((most, e) => Math.max(most, e.end), home.start),
  ].map((offset) => Math.min(Math.max(offset, home.start), home.end));
  const candidates = [together.filter((e) => e.home === home && isInText(e)), [chosen]].map(extent);
  const fitted = candidates.find(([start, end]) => end - start > 20 && fits(start, end));
  return fitted ?? passageFrom(wordStart(Math.min(focusOf(chosen), home.end - 1) - 20));
}

function fits(start, end) {
  const width = leavesOf(start, end).reduce((sum, leaf) => sum + leafWidth(leaf.text) + 28, 90);
  return SMALLEST_SCALE * width < byId("trees").clientWidth;
}

function wordStart(offset) {
  const { home } = state;
  let start = Math.max(home.start, offset);
  while (start > home.start && offset - start < 20 && !isBlank(home, start - 1)) start--;
  return start;
}

const inPassage = (start, end) => state.home.elements.filter((element) =>
  isShown(element) && element.ranges.some(([from, to]) =>
    (from === to ? start <= from && (from < end || end === state.home.end) && from <= end
      : from < end && start < to)));

function leavesOf(start, end) {
  const own = inPassage(start, end);
  const tags = own.flatMap((element) => element.ranges.flat());
  const cuts = [...new Set([start, end, ...tags.filter((at) => start < at && at < end)])];
  const empties = new Set(own.filter(isEmpty).map((element) => element.start));
  // Blanks between tags make no leaf, unless they are all that an element has.
  const blanks = own.filter((e) => e.start < e.end && !state.home.slice(e.start, e.end).trim());
  return cuts.sort((a, b) => a - b).flatMap((from, at) => {
    const to = cuts[at + 1] ?? from;
    const text = inOneLine(state.home.slice(from, to)).trim();
    const isLeaf = text || blanks.some((element) => element.start === from);
    return [
      ...(empties.has(from) ? [{ start: from, end: from, text: "" }] : []),
      ...(isLeaf ? [{ start: from, end: to, text: shortened(text) }] : []),
    ];
  });
}

function shortened(text) {
  const letters = [...text];
  if (letters.length <= LONGEST_LEAF) return text;
  return `${letters.slice(0, 20).join("")} … ${letters.slice(-20).join("")}`;
}

const liesOver = (element, leaf) => (isEmpty(element)
  ? leaf.start === leaf.end && leaf.start === element.start
  : leaf.start < leaf.end && element.ranges.some(([a, b]) => a <= leaf.start && leaf.end <= b));

/** One layer's nodes, children first. Each has the leaves that no child of it has. */
function treeOf(own, leaves) {
  const nodes = new Map();
  for (const element of own) {
    const isTwin = (other) => isEmpty(other) && other.start === element.start &&
      other.type === element.type && other.parent === element.parent;
    const first = isEmpty(element) ? own.find(isTwin) : element;
    const line = lineOfDescent(element);
    if (first === element) nodes.set(element, { element, line, heap: [], children: [] });
    nodes.get(first).heap.push(element);
  }
  const ordered = [...nodes.values()].sort((a, b) => b.line.length - a.line.length);
  for (const node of ordered) {
    const { element, children, heap } = node;
    node.leaves = leaves.filter((leaf) =>
      liesOver(element, leaf) && !children.some((child) => liesOver(child.element, leaf)));
    node.label = labelFor(element, 150, heap.length > 1 ? `×${heap.length}` : undefined);
    node.label.unshift(element.start < passage[0] ? "…" : "");
    node.label.push(element.end > passage[1] ? "…" : "");
    node.width = labelWidth(node.label.join("")) + 6;
    nodes.get(node.line.slice(0, -1).findLast((step) => nodes.has(step)))?.children.push(node);
  }
  return ordered;
}

/** Puts each node midway over what it holds, in the lowest level that has room for it. */
function placeNodes(nodes) {
  const placed = [];
  for (const node of nodes) {
    const xs = [...node.children, ...node.leaves].map((below) => below.x);
    node.x = (Math.min(...xs) + Math.max(...xs)) / 2;
    node.level = Math.max(0, ...node.children.map((child) => child.level)) + 1;
    const collides = (other) =>
      other.level === node.level && Math.abs(other.x - node.x) < (other.width + node.width) / 2 + 2;
    while (placed.some(collides)) node.level++;
    placed.push(node);
  }
  return (Math.max(...nodes.map((node) => node.level)) + 0.6) * LEVEL;
}

function drawNode(node, y) {
  const { element, x, width, label: [before, name, ...rest] } = node;
  const drawn = svg("g", {
    class: classes({ node: true, crossing: crosses(element) }), "data-rank": element.rank,
  }, svg("title", {}, describe(element)),
  svg("rect", { x: x - width / 2, y: y - 11, width, height: 22, rx: 6 }),
  svg("text", { x, y: y + 4 }, before, svg("tspan", { "font-weight": "bold" }, name), rest));
  drawn.elements = node.heap;
  return drawn;
}

/** `base` is the y of the tree's feet, and `sign` is -1 for a tree that grows upwards. */
function drawTree(layer, nodes, base, sign) {
  const y = (node) => base + sign * node.level * LEVEL;
  const edge = (node, x, end) => {
    const from = y(node) - sign * 11;
    const knee = from - sign * (LEVEL - 22);
    const middle = (from + knee) / 2;
    const d = `M${node.x} ${from}C${node.x} ${middle} ${x} ${middle} ${x} ${knee}V${end}`;
    return svg("path", { class: "edge", d });
  };
  const foot = ({ x, width }) =>
    svg("path", { class: "foot", d: `M${x - width / 2 + 4} ${base}h${width - 8}` });
  return svg("g", { style: layer.style },
    svg("text", { class: "layer", x: 0, y: base + sign * 14 + 4 }, layer.short),
    nodes.map((node) => [
      node.children.map((child) => edge(node, child.x, y(child))),
      node.leaves.map((leaf) => [edge(node, leaf.x, base), foot(leaf)]),
    ]),
    nodes.map((node) => drawNode(node, y(node))));
}

function placeLeaves(leaves, trees) {
  for (const leaf of leaves) leaf.width = leafWidth(leaf.text) + 16;
  for (const { leaves: own, children, width } of trees.flatMap(([, nodes]) => nodes)) {
    if (own.length === 1 && !children.length) own[0].width = Math.max(own[0].width, width);
  }
  let x = Math.max(0, ...trees.map(([layer]) => monoWidth(layer.short))) + 14;
  const isReversed = directionOf(state.home, ...passage) === "rtl";
  for (const leaf of isReversed ? leaves.toReversed() : leaves) {
    leaf.x = x + leaf.width / 2;
    x += leaf.width + 5;
  }
  return x;
}

function drawGraph() {
  const leaves = leavesOf(...passage);
  const over = inPassage(...passage).filter((e) => leaves.some((leaf) => liesOver(e, leaf)));
  const trees = layers
    .map((layer) => [layer, treeOf(over.filter((element) => element.type.layer === layer), leaves)])
    .filter(([, nodes]) => nodes.length);
  const width = placeLeaves(leaves, trees) + 30;
  const reached = [LEAF / 2 + 4, LEAF / 2 + 4];
  const drawn = trees.map(([layer, nodes], at) => {
    const [side, sign] = at % 2 ? [1, 1] : [0, -1];
    const base = sign * reached[side];
    reached[side] += placeNodes(nodes);
    return drawTree(layer, nodes, base, sign);
  });
  const height = reached[0] + reached[1];
  const box = (leaf, y, tall, more) =>
    svg("rect", { x: leaf.x - leaf.width / 2, y, width: leaf.width, height: tall, rx: 6, ...more });
  return svg("svg", {
    viewBox: `0 ${-reached[0]} ${width} ${height}`,
    // It shrinks a little to fit, and scrolls before its letters get too small.
    style: `width:clamp(${SMALLEST_SCALE * width}px,100%,${1.5 * width}px)`,
    role: "img",
    "aria-label": "The trees of the layers",
  }, leaves.map((leaf) => box(leaf, -reached[0], height, { class: "stripe" })), drawn,
  leaves.map((leaf) => Object.assign(svg("g", { class: "leaf" }, box(leaf, -LEAF / 2, LEAF),
    svg("text", { x: leaf.x, y: 6, direction: directionOf(state.home, leaf.start, leaf.end) },
      leaf.text)), { leaf })));
}

function movePassage(step) {
  const { home } = state;
  let start = step > 0 ? passage[1] : wordStart(Math.floor(passage[0] - passageLength()));
  while (step > 0 && start < home.end - 1 && isBlank(home, start)) start++;
  passage = step > 0 ? passageFrom(start) : [start, passage[0]];
  drawTrees();
  byId("trees").querySelector(`[data-step="${step}"]:enabled`)?.focus();
}

function markTrees() {
  markChoice(byId("trees"));
  for (const node of byId("trees").querySelectorAll(".leaf")) {
    const { chosen, home } = state;
    node.classList.toggle("washed", chosen?.home === home && liesOver(chosen, node.leaf));
  }
}

function drawTrees() {
  const { home } = state;
  const button = (label, step, isPossible) => html("button", {
    class: "button", "data-step": step, disabled: isPossible ? undefined : "",
    onclick: () => movePassage(step),
  }, label);
  refill(byId("trees"),
    html("div", { class: "steps" }, html("span", {}, `Passage ${passage.join("-")}`),
      button("Earlier", -1, passage[0] > home.start), button("Later", 1, passage[1] < home.end)),
    drawGraph(),
    html("p", { class: "note" }, "An element with … goes on outside the passage. " +
      "Choose an element in the text to see the trees around it."));
  markTrees();
}

function startTrees() {
  let drawnHome = null;
  const follow = () => {
    [passage, drawnHome] = [passageOfChoice(), state.home];
    drawTrees();
  };
  drawWhileOpen("trees", [], follow);
  listen("layout", () => {
    if (state.tab === "trees") (drawnHome === state.home ? drawTrees : follow)();
  });
  listen("choice", () => state.tab === "trees" && markTrees());
  listen("reveal", ({ start, end }) => {
    if (state.tab !== "trees") return;
    if (end <= passage[0] || start >= passage[1] || state.row.length) follow();
    bringIntoView(byId("trees").querySelector(".chosen"), byId("trees"));
  });
  makeChoosable(byId("trees"));
}
