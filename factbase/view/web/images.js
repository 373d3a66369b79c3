// Draws regions on their images, or as outlines with their words where the image is absent.

function drawRegion(sheet, [rank, shape, coords]) {
  const element = elements[rank];
  const [x, y, a, b] = shape === "whole" ? [0, 0, sheet.width, sheet.height] : coords;
  const [name, geometry] = {
    poly: ["polygon", { points: coords.join(" ") }],
    circle: ["circle", { cx: x, cy: y, r: Math.abs(a) }],
  }[shape] ?? ["rect", {
    x: Math.min(x, a), y: Math.min(y, b), width: Math.abs(a - x), height: Math.abs(b - y),
  }];
  return svg(name, {
    ...geometry,
    class: classes({ region: true, crossing: crosses(element) }),
    style: element.type.layer.style,
    "data-rank": rank,
  }, svg("title", {}, `${describe(element)} ${excerpt(element, 60)}`));
}

/** Writes into the innermost outlines what the missing image would show there. */
function captionRegions(picture, nodes, sheet) {
  const ancestorsOf = (node) => lineOfDescent(elements[node.dataset.rank]).slice(0, -1);
  const outer = new Set(nodes.flatMap(ancestorsOf));
  const boxes = nodes.map((node) => node.getBBox());
  nodes.forEach((node, at) => {
    const element = elements[node.dataset.rank];
    if (outer.has(element)) return;
    const words = element.end > element.start && excerpt(element, 40);
    const text = words || `${element.type.name} ${hintOf(element)}`.trim();
    const { x, y, width, height } = boxes[at];
    const ems = words ? textWidth(text) / 21 : monoWidth(text) / 12;
    const size = Math.min(0.55 * height, (0.9 * width) / ems, sheet.width / (words ? 24 : 40));
    picture.append(svg("text", {
      x: x + width / 2, y: y + height / 2, "font-size": size,
      class: words ? undefined : "name",
      style: element.type.layer.style,
      direction: words ? directionOf(element.home, element.start, element.end) : "ltr",
    }, text));
  });
}

function drawSheet(sheet) {
  const { width, height } = sheet;
  const nodes = sheet.regions
    .filter(([rank]) => elements[rank].home === state.home && isShown(elements[rank]))
    .map((region) => drawRegion(sheet, region));
  const picture = svg("svg", {
    viewBox: `0 0 ${width} ${height}`,
    class: sheet.source ? "scan" : undefined,
    style: `--ratio:${width / height}`,
    role: "img",
    "aria-label": sheet.name,
  }, sheet.source && svg("image", {
    href: sheet.source, width, height, preserveAspectRatio: "none",
  }), nodes);
  const caption = `${sheet.name}${sheet.source ? "" : " (outlines only)"}`;
  byId("images").append(html("figure", {}, html("figcaption", {}, caption), picture));
  // The small lie over the large, so that each can be chosen.
  const areas = new Map(nodes.map((node) => [node, node.getBBox().width * node.getBBox().height]));
  for (const node of nodes.sort((a, b) => areas.get(b) - areas.get(a))) picture.append(node);
  if (!sheet.source) captionRegions(picture, nodes, sheet);
}

/** Besides the chosen element's own regions, marks those of the words that it includes. */
function markRegions() {
  const { chosen } = state;
  markChoice(byId("images"));
  for (const node of byId("images").querySelectorAll(".region")) {
    const element = elements[node.dataset.rank];
    node.classList.toggle("washed", Boolean(chosen) && holds("includes", chosen, element));
  }
}

function revealRegion() {
  const panel = byId("images");
  bringIntoView(panel.querySelector(".chosen") ?? panel.querySelector(".washed"), panel);
}

/** The images have a tab of their own, and also share that of the text. */
function drawImages() {
  const panel = byId("images");
  const own = data.sheets.filter(({ regions }) => elements[regions[0][0]].home === state.home);
  const isShared = state.tab === "text" && own.length > 0;
  panel.hidden = !isShared && state.tab !== "images";
  panel.parentNode.className = isShared ? (own[0].width < own[0].height ? "beside" : "above") : "";
  if (panel.hidden) return;
  refill(panel, !own.length && html("p", { class: "note" }, "This document has no regions."));
  own.forEach(drawSheet);
  markRegions();
  revealRegion();
}

async function takeOwnSize(sheet) {
  const image = Object.assign(new Image(), { src: sheet.source });
  await image.decode();
  if (!sheet.isSized) Object.assign(sheet, { width: image.width, height: image.height });
}

async function startImages() {
  for (const sheet of data.sheets.filter(({ source }) => source)) {
    await takeOwnSize(sheet).catch(() => (sheet.source = null));
  }
  listen("tab", drawImages);
  listen("layout", drawImages);
  listen("choice", markRegions);
  listen("reveal", revealRegion);
  makeChoosable(byId("images"));
  byId("images").addEventListener("click", () => state.chosen && revealInText(state.chosen));
  byId("text").addEventListener("click", revealRegion);
}
