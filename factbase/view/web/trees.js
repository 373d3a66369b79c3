// The layers' trees over the leaves that they share (a GODDAG). A leaf is the text between two
// neighbouring tags of any layer. Layers alternate above and below the leaves.

const leafWidth = measurer(18, "--serif");
const LEVEL = 44;
const LEAF = 36;
const MOST_LEAVES = 60;
const LONGEST_LEAF = 44;

/** The passage is `[start, end]`; null until the tab is opened, and after each new choice. */
let passage = null;

/** A passage from `start` that fills the panel, ending where an element ends. */
function passageFrom(start) {
  const { home } = state;
  const limit = Math.min(home.end, start + Math.max(30, byId("trees").clientWidth / 11));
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
  const together = row.includes(chosen) ? row : [chosen, ...related("overlaps", chosen).filter(isShown)];
  const extent = (some) => [
    some.reduce((least, e) => Math.min(least, e.start), home.end),
    some.reduce((most, e) => Math.max(most, e.end), home.start),
  ].map((offset) => Math.min(Math.max(offset, home.start), home.end));
  const fitting = [together.filter((e) => e.home === home && isInText(e)), [chosen]].map(extent)
    .find(([start, end]) => end - start > 20 && leavesOf(start, end).length <= MOST_LEAVES);
  return fitting ?? passageFrom(Math.min(extent([chosen])[0], home.end - 1));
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
  const lone = new Set(own.filter((e) => e.end - e.start < 4 && !excerpt(e, 4).trim()).map((e) => e.end));
  return cuts.sort((a, b) => a - b).flatMap((from, at) => {
    const to = cuts[at + 1] ?? from;
    const text = inOneLine(state.home.slice(from, to)).trim();
    const isLeaf = text || (to > from && lone.has(to) && !empties.has(to));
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
    const isHeaped = isEmpty(element) && own.find((e) => isEmpty(e) && e.start === element.start &&
      e.type === element.type && e.parent === element.parent);
    if (isHeaped && isHeaped !== element) nodes.get(isHeaped).heap.push(element);
    else nodes.set(element, { element, heap: [element], children: [], line: lineOfDescent(element) });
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
    svg("text", { class: "layer", x: 0, y: base + sign * 14 + 4 }, layer.name),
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
  let x = Math.max(0, ...trees.map(([layer]) => monoWidth(layer.name))) + 14;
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
    style: `width:clamp(${0.72 * width}px,100%,${1.5 * width}px)`,
    role: "img",
    "aria-label": "The trees of the layers",
  }, leaves.map((leaf) => box(leaf, -reached[0], height, { class: "stripe" })), drawn,
  leaves.map((leaf) => Object.assign(svg("g", { class: "leaf" }, box(leaf, -LEAF / 2, LEAF),
    svg("text", { x: leaf.x, y: 6, direction: directionOf(state.home, leaf.start, leaf.end) },
      leaf.text)), { leaf })));
}

function movePassage(step) {
  const { home } = state;
  let start = step > 0 ? passage[1] : Math.max(home.start, 2 * passage[0] - passage[1]);
  while (step < 0 && start > home.start && !isBlank(home, start - 1) && passage[0] - start < 200) {
    start--;
  }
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
  listen("layout", () => state.tab === "trees" && (drawnHome === state.home ? drawTrees : follow)());
  listen("choice", () => state.tab === "trees" && markTrees());
  listen("reveal", ({ start, end }) => {
    if (state.tab === "trees" && (end <= passage[0] || start >= passage[1] || state.row.length)) {
      follow();
    }
  });
  makeChoosable(byId("trees"));
}
