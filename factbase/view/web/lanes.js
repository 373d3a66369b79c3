// Stacks the bars of one layer under one line, the innermost nearest the text.

const touch = (a, b) => a.left < b.right - 0.5 && b.left < a.right - 0.5;
const reach = ({ element }) => element.end - element.start;

/** Gives each bar a `top`, and returns the height of the stack. */
function stack(bars) {
  bars.sort((a, b) => reach(a) - reach(b) || b.element.rank - a.element.rank);
  const tall = bars.filter((bar) => !bar.thin && !bar.heap);
  tall.forEach((bar, place) => {
    const below = (lane, inner) => (touch(inner, bar) ? Math.max(lane, inner.lane + 1) : lane);
    bar.lane = tall.slice(0, place).reduce(below, 0);
  });
  for (const kin of Map.groupBy(tall.toReversed(), (bar) => bar.element.type).values()) {
    level(kin, tall);
  }
  for (const mark of bars.filter((bar) => bar.heap)) {
    mark.lane = 0;
    while (tall.some((bar) => bar.lane === mark.lane && touch(bar, mark))) mark.lane++;
    tall.push(mark);
  }
  let height = 0;
  for (const bar of tall) {
    bar.top = bar.lane * 21;
    height = Math.max(height, bar.top + 21);
  }
  for (const bar of bars.filter((one) => one.thin)) {
    bar.top = height;
    height += 5;
  }
  return height;
}

/** Moves the bars of one type to the lane that most have, where nothing is in the way. */
function level(kin, bars) {
  if (kin.some((one) => kin.some((other) => one !== other && touch(one, other)))) return;
  const [[lane]] = [...Map.groupBy(kin, (bar) => bar.lane)]
    .sort(([a, inA], [b, inB]) => inB.length - inA.length || b - a);
  for (const bar of kin.filter((one) => one.lane < lane)) {
    const inTheWay = (other) => bar.lane < other.lane && other.lane <= lane && touch(other, bar);
    if (!bars.some(inTheWay)) bar.lane = lane;
  }
}
