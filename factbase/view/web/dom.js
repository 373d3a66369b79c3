// Makes nodes. Strings become text nodes here, so no text of a user's is ever read as markup.

const byId = (id) => document.getElementById(id);

function filled(node, properties, children) {
  for (const [name, value] of Object.entries(properties)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== undefined) node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) if (child) node.append(child);
  return node;
}

const html = (name, properties = {}, ...children) =>
  filled(document.createElement(name), properties, children);

const svg = (name, properties = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", name), properties, children);

function refill(node, ...children) {
  node.replaceChildren();
  return filled(node, {}, children);
}

/** The names whose values are true, as a class attribute. */
const classes = (flags) => Object.keys(flags).filter((name) => flags[name]).join(" ");

const numeral = (count) => count.toLocaleString("en");
const counted = (count, noun) => `${numeral(count)} ${noun}${count === 1 ? "" : "s"}`;

/** Unlike `scrollIntoView`, this never scrolls a notebook that holds the page. */
function bringIntoView(node, panel) {
  if (!node) return;
  const [inner, outer] = [node.getBoundingClientRect(), panel.getBoundingClientRect()];
  const by = (before, after) => (before < 0 ? before : Math.min(before, Math.max(0, after)));
  panel.scrollBy(
    by(inner.left - outer.left, inner.right - outer.right),
    by(inner.top - outer.top, inner.bottom - outer.bottom),
  );
}

const ruler = document.createElement("canvas").getContext("2d");

/** Returns a function that gives the width of text in one of the style sheet's families. */
function measurer(size, family) {
  const font = `${size}px ${getComputedStyle(document.body).getPropertyValue(family)}`;
  const widths = new Map();
  return (text) => {
    if (!widths.has(text)) {
      ruler.font = font;
      widths.set(text, ruler.measureText(text).width);
    }
    return widths.get(text);
  };
}

/** A list that starts with `size` items and grows on request. `reach` makes sure of an item. */
function growingList(name, items, draw, size) {
  const list = html(name);
  const more = html("li");
  let drawn = 0;
  list.reach = (place) => {
    more.remove();
    for (; drawn <= place && drawn < items.length; drawn++) {
      list.append(html("li", {}, draw(items[drawn], drawn)));
    }
    if (drawn < items.length) {
      const left = numeral(items.length - drawn);
      list.append(refill(more, html("button", { class: "more", onclick: grow }, `${left} more`)));
    }
    return list.children[place];
  };
  function grow() {
    const first = drawn;
    list.reach(drawn + 199);
    list.children[first].firstChild.focus();
  }
  list.reach(size - 1);
  return list;
}
