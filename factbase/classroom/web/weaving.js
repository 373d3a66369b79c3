// `factbase unify --plain`. rules/unify decides, and this writes the tags into the host's text as
// factbase/unification does. What would need an id or a prefix renamed is refused.

const HOOKS = [["unify_outside", 2], ["unify_whole", 2], ["unify_fuse", 2], ["unify_drop", 1],
  ["id_attribute", 1], ["ref_attribute", 1]];
const ENTITIES = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const entity = (found) => ENTITIES[found] ?? `&#${found.charCodeAt(0)};`;
const NAME = /^[\p{L}_][\p{L}\p{Nd}_.-]*$/u;

const cannotUnify = (reason) => new Trouble(`${reason}. Use \`factbase unify\` for that.`, true);

/** Returns the `xml` and the `report`. */
async function unify(session) {
  const { desk, files, layers } = session;
  if (desk.fixed) return unifiedBefore(session, files);
  const odd = layers.find((layer) => layer.unweavable);
  if (odd) throw cannotUnify(`${odd.file} ${odd.unweavable}, which this page cannot write`);
  if (!layers[0].ink.offsets.length) throw cannotUnify("the layers have no text");
  for (const hook of HOOKS) await session.checkHook(...hook);
  const { before } = inkOf(layers[0].home.characters);
  const nodes = layers.map((layer) => layer.elements.map((one) => nodeOf(one, before)));
  const described = layers.map((layer, rank) => describedLayer(layer, nodes[rank]));
  const [flat, decisions] = await session.run("unify_layers", described, true, "fragments");
  const [idNames] = await session.run("id_and_ref_attributes");
  const all = [null, ...nodes.flat()];
  for (const [action, , ...numbers] of decisions) {
    if (action === "fused") all[numbers[0]].members = numbers.map((n) => all[n].element);
  }
  const tags = flat.flatMap((tag, at) =>
    (at % 2 ? [{ gap: flat[at - 1], node: all[Math.abs(tag)], isStart: tag > 0 }] : []));
  for (const { node, isStart } of tags) node.size += isStart;
  const units = all.filter((node) => node?.size || (node && node === all[1]));
  spellPieces(units, ["xml:id", "id", ...idNames]);
  return { xml: weave(layers[0], all[1], tags), report: reportOf(layers, all, decisions) };
}

function unifiedBefore(session, files) {
  const hasHooks = files.some((file) => file.isRules && /unify_|_attribute\(/.test(file.text));
  if (hasHooks || session.hasDerived) {
    throw cannotUnify("these layers were unified when the page was made, without your rules");
  }
  const { error, warnings, ...result } = session.desk.fixed.unified;
  warnings.forEach(session.warn);
  if (error) throw new Trouble(error);
  return result;
}

/** An element with its `ranges` in gaps: the numbers of non-blank characters before its edges. */
function nodeOf(element, before) {
  const { layer, open, close } = element;
  const node = { element, members: [element], size: 0, ranges: [] };
  if (layer.number === 1) {
    node.ranges.push([layer.ink.before[open], layer.ink.before[close]]);
    node.clings = followsInk(layer.items, open);
  } else {
    for (const [start, end] of element.ranges.map((range) => range.map((at) => before[at]))) {
      if (node.ranges.at(-1)?.[1] === start) node.ranges.at(-1)[1] = end;
      else if (start < end || element.ranges.length === 1) node.ranges.push([start, end]);
    }
    if (!node.ranges.length) throw cannotUnify(`${shown(element)} covers no text`);
    node.clings = isInk(layer.home.characters[element.ranges[0][0] - 1]);
  }
  return Object.assign(node, { start: node.ranges[0][0], end: node.ranges.at(-1)[1] });
}

function describedLayer(layer, nodes) {
  const special = nodes.flatMap(({ ranges, start, end, clings }, index) => {
    const pieces = compound("ranges", ranges.map((range) => pair(...range)));
    if (ranges.length > 1) return [pair(index + 1, pieces)];
    return start === end && clings ? [pair(index + 1, "after")] : [];
  });
  const keys = new Set(layer.elements.flatMap((one) => one.attributes.map(([key]) => key)));
  const names = [...keys].filter((key) => key.startsWith("xml:")).sort()
    .map((key) => pair(key, `{${XML_NAMESPACE}}${key.slice(4)}`));
  const [starts, ends] = ["start", "end"].map((edge) => nodes.map((node) => node[edge]));
  return compound("layer", layer.number, starts, ends, special, names);
}

/** Gives each unit its `pieces`: the attributes of each of its fragments. */
function spellPieces(units, idNames) {
  const taken = takenIds(units, idNames);
  const fresh = (wanted) => {
    if (!NAME.test(wanted)) throw cannotUnify(`the id ${wanted} would have to be made legal`);
    let name = wanted;
    for (let number = 2; taken.has(name); number++) name = `${wanted}-${number}`;
    taken.add(name);
    return name;
  };
  for (const unit of units) {
    const { element, members, size } = unit;
    const shared = new Map();
    for (const [key, value] of members.flatMap((member) => member.attributes)) {
      if (!shared.has(key)) shared.set(key, value);
    }
    requireLegal(element, shared);
    unit.pieces = [shared];
    if (size < 2) continue;
    if (shared.has("next") || shared.has("prev")) {
      throw cannotUnify(`${shown(element)} is already a fragment, and would be cut again`);
    }
    const own = shared.get("xml:id");
    const likes = element.layer.elements.filter((other) => other.name === element.name);
    const label = [...shared].find(([key]) => idNames.includes(key))?.[1];
    const stem = own || `fb.${label || element.name + (likes.indexOf(element) + 1)}`;
    const ids = Array.from({ length: size }, (_, at) => (!at && own) || fresh(`${stem}.${at + 1}`));
    unit.pieces = ids.map((id, at) => {
      const piece = new Map([...shared].filter(([key]) => !at || !idNames.includes(key)));
      piece.set("xml:id", id);
      if (at) piece.set("prev", `#${ids[at - 1]}`);
      return at + 1 < size ? piece.set("next", `#${ids[at + 1]}`) : piece;
    });
  }
}

/** A derived layer can have any names, and can give an attribute several values. */
function requireLegal(element, attributes) {
  const names = [element.name, ...[...attributes.keys()].map((key) => key.replace(/^xml:/, ""))];
  const isRepeated = new Map(element.attributes).size < element.attributes.length;
  const isOdd = !element.layer.items && (isRepeated || !names.every((name) => NAME.test(name)) ||
    attributes.has("xmlns") || /[\x00-\x08\x0b\x0c\x0e-\x1f]/.test([...attributes.values()]));
  if (isOdd) throw cannotUnify(`XML cannot hold the name or the attributes of ${shown(element)}`);
}

function takenIds(units, idNames) {
  const [owners, labels] = [new Map(), []];
  for (const unit of units) {
    const stated = new Map();
    for (const [key, value] of unit.members.flatMap((member) => member.attributes)) {
      if (/^[se]id$/i.test(key)) labels.push(value);
      if (!idNames.includes(key)) continue;
      const isTaken = (owners.get(value) ?? unit) !== unit || (stated.get(key) ?? value) !== value;
      if (isTaken || (key === "xml:id" && !NAME.test(value))) {
        throw cannotUnify(`the id ${value} of ${shown(unit.element)} would have to be renamed`);
      }
      owners.set(value, unit);
      stated.set(key, value);
    }
  }
  return new Set([...owners.keys(), ...labels]);
}

/** The host's tags stay where they were. The others hug their text as far as those allow. */
function placeTags({ items, ink: { offsets } }, tags) {
  const lefts = [0, ...offsets.map((offset) => offset + 1)];
  const rights = [...offsets, lefts.at(-1)];
  let limit = items.length;
  for (const tag of tags.toReversed()) {
    const { gap, isStart, node: { element, size, start, end, clings } } = tag;
    if (element.layer.number === 1 && (size === 1 || gap === (isStart ? start : end))) {
      tag.at = limit = isStart ? element.open : element.close;
    } else {
      tag.at = Math.min(((start === end ? clings : !isStart) ? lefts : rights)[gap], limit);
    }
  }
  tags.forEach((tag, place) => (tag.at = Math.max(tag.at, tags[place - 1]?.at ?? 0)));
}

function weave(host, root, inner) {
  placeTags(host, inner);
  const [first, last] = [{ isStart: true, at: 0 }, { at: host.items.length }];
  const tags = [{ node: root, ...first }, ...inner, { node: root, ...last }];
  const out = ['<?xml version="1.0" encoding="UTF-8"?>\n', host.prolog];
  const isEmpty = (start, end) => start?.isStart && !end.isStart && start.at === end.at;
  tags.forEach((tag, place) => {
    for (const item of host.items.slice(tags[place - 1]?.at ?? 0, tag.at)) {
      out.push(item.aside ?? item.replace(/[&<>\r]/, entity));
    }
    const { element: { name }, pieces } = tag.node;
    if (tag.isStart) {
      const attributes = [...pieces.shift()]
        .map(([key, value]) => ` ${key}="${value.replace(/[&<>"\t\n\r]/g, entity)}"`);
      out.push(`<${name}${attributes.join("")}${isEmpty(tag, tags[place + 1]) ? "/" : ""}>`);
    } else if (!isEmpty(tags[place - 1], tag)) {
      out.push(`</${name}>`);
    }
  });
  return `${out.join("")}${host.epilog}\n`;
}

function reportOf(layers, nodes, decisions) {
  const [host, ...others] = layers.map((layer) => layer.name);
  const head = others.length ? `Unified ${others.join(", ")} into ${host}.` : `Unified ${host}.`;
  const lines = ["split", "fused", "dropped"].flatMap((action) => {
    const decided = decisions.filter(([own]) => own === action).map(([, , n]) => nodes[n].element);
    const gapped = action === "split" ? nodes.filter((node) => node?.size > 1) : [];
    const elements = [...new Set([...decided, ...gapped.flatMap((node) => node.members)])];
    const types = [...Map.groupBy(elements, ({ layer, name }) => `${layer.name}:${name}`)]
      .sort((a, b) => b[1].length - a[1].length);
    const listed = types.slice(0, 6).map(([type, own]) => `${own.length} ${type}`);
    if (types.length > 6) listed.push(`${types.slice(6).flatMap(([, own]) => own).length} more`);
    return elements.length ? [`  ${action} ${elements.length}: ${listed.join(", ")}`] : [];
  });
  const asides = layers.slice(1).flatMap(({ items = [] }) => items.filter((item) => item.aside));
  if (asides.length) {
    lines.push(`  left out ${asides.length}: comments or instructions of later layers`);
  }
  return lines.length ? [head, ...lines].join("\n") : `${head} Nothing was split or fused.`;
}
