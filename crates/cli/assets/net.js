// Pointing at a stereonet, and stepping through it. Without this, the browser shows each `title` after a pause.

const [main, net] = [document.querySelector("main"), document.getElementById("stereonet")];

/** A measurement that fixes the circle has a dot and a diamond, which say the same. */
function readItems() {
  const items = new Map();
  for (const title of net.querySelectorAll("title")) {
    const [group, shape, text] = [title.parentNode, title.nextElementSibling, title.textContent];
    const isDot = shape.tagName === "circle";
    if (items.has(text) && !isDot) {
      items.get(text).groups.push(group);
    } else {
      const { x, y, width, height } = shape.getBBox();
      const item = { lines: text.split("\n"), groups: [group], isDot, middle: [x + width / 2, y + height / 2], radius: width / 2 };
      items.set(items.has(text) ? item : text, item);
    }
  }
  for (const title of net.querySelectorAll("title")) title.remove();
  return [...items.values()];
}

const rowOf = ({ lines }) => Number(/\d+(?=\)?$)/.exec(lines[0]));
const items = readItems();
const measurements = items.filter((item) => item.isDot).sort((one, other) => rowOf(one) - rowOf(other));
const wording = { lines: (item) => item.lines, brief: ({ lines }) => `${lines[0]}: ${lines.slice(1, 3).join(", ")}` };
let chosen = null;

/** The items in pixels of the drawing. A mark for the answer comes before the measurements that it lies on. */
function symbols() {
  const [{ a: scale, e, f }, { left, top }] = [net.getScreenCTM(), main.getBoundingClientRect()];
  return items.map((item) => ({
    item,
    x: scale * item.middle[0] + e - left,
    y: scale * item.middle[1] + f - top,
    size: scale * item.radius,
    rank: item.isDot ? item.radius : Number.MAX_VALUE,
  }));
}

function show(shown, pixel) {
  for (const group of chosen?.groups ?? []) group.classList.remove("chosen");
  chosen = shown[0] ?? null;
  for (const group of chosen?.groups ?? []) group.classList.add("chosen");
  showTooltip(shown, pixel, wording);
}

function choose(item) {
  const own = item && symbols().find((symbol) => symbol.item === item);
  show(own ? [item] : [], own && [own.x, own.y]);
}

function point({ clientX, clientY, pointerType }) {
  const { left, top } = main.getBoundingClientRect();
  const pixel = [clientX - left, clientY - top];
  show(symbolsAt(symbols(), pixel, pointerType).map(({ item }) => item), pixel);
}

for (const event of ["pointermove", "pointerdown"]) main.addEventListener(event, point);
main.addEventListener("pointerleave", (event) => event.pointerType === "touch" || choose(null));

net.addEventListener("keydown", (event) => {
  const [at, count] = [measurements.indexOf(chosen), measurements.length];
  const before = Math.max(at, 0) - 1;
  const next = { ArrowRight: at + 1, ArrowDown: at + 1, ArrowLeft: before, ArrowUp: before, Home: 0, End: -1 }[event.key];
  if (next === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  choose(measurements[(next + count) % count]);
});

makeTable(measurements, {
  headings: ["Name", "Details"],
  title: ({ lines }) => lines.join(" "),
  cells: ({ lines }) => [lines[0], lines.slice(1).join("; ")],
  choose,
});
