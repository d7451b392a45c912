// The tooltip and the searchable table, by which every page lets its places be read with a pointer or with keys.

const tooltip = document.getElementById("tooltip");

/** In pixels: how far a mouse, and a finger, may miss a symbol. */
const LEEWAY = { mouse: 6, touch: 14 };
const MOST_OTHERS = 5;
const ROWS_AT_ONCE = 12;

const element = (tag, textContent = "") => Object.assign(document.createElement(tag), { textContent });

/**
 * The symbols under a pixel: the largest first, since it is what the eye takes the spot for, and then the nearest.
 * If there are none, those under the nearest within reach. Each has `x`, `y` and the radius `size`.
 */
function symbolsAt(symbols, [x, y], pointerType) {
  const distance = (symbol) => Math.hypot(symbol.x - x, symbol.y - y);
  const outside = (symbol) => distance(symbol) - symbol.size;
  const near = symbols.filter((symbol) => outside(symbol) <= (LEEWAY[pointerType] ?? LEEWAY.mouse));
  // A pixel that a dot only touches has its colour too.
  let under = near.filter((symbol) => outside(symbol) <= 0.75);
  if (under.length === 0 && near.length > 0) {
    const nearest = near.reduce((best, symbol) => (outside(symbol) < outside(best) ? symbol : best));
    under = near.filter((symbol) => Math.hypot(symbol.x - nearest.x, symbol.y - nearest.y) <= 0.5);
  }
  return under.sort((one, other) => (other.rank ?? other.size) - (one.rank ?? one.size) || distance(one) - distance(other));
}

/** Describes the first of some items beside a pixel of the drawing, and lists the others. With none, it goes. */
function showTooltip(items, pixel, { lines, brief }) {
  tooltip.hidden = items.length === 0;
  if (tooltip.hidden) return;
  const others = items.slice(1, 1 + MOST_OTHERS).map(brief);
  if (items.length > 1 + MOST_OTHERS) others.push(`and ${items.length - 1 - MOST_OTHERS} more`);
  const divisions = (texts) => texts.map((text) => element("div", text));
  tooltip.replaceChildren(...divisions(lines(items[0])));
  if (others.length > 0) tooltip.append(element("hr"), ...divisions(["Also here:", ...others]));
  const beside = (at, size, room) => `${at + 14 + size < room ? at + 14 : Math.max(0, at - 14 - size)}px`;
  tooltip.style.left = beside(pixel[0], tooltip.offsetWidth, tooltip.parentNode.clientWidth);
  tooltip.style.top = beside(pixel[1], tooltip.offsetHeight, tooltip.parentNode.clientHeight);
}

/** Case and accents do not count in a search. */
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/**
 * Fills the table with the items whose `title` has the words that are typed, and returns a way to fill it again.
 * `cells` gives the texts of an item's row, and `choose` hears which row has the focus.
 */
function makeTable(items, { headings, title, cells, choose }) {
  const [search, table, found, more] = ["search", "table", "found", "more"].map((id) => document.getElementById(id));
  const keys = items.map((item) => folded(title(item)));
  let most = ROWS_AT_ONCE;

  function rowOf(item) {
    const [first, ...rest] = cells(item);
    const [row, head, button] = [element("tr"), element("td"), element("button", first)];
    head.append(button);
    row.append(head, ...rest.map((text) => element("td", text)));
    row.addEventListener("click", () => choose(item));
    button.addEventListener("focus", () => choose(item));
    return row;
  }

  function fill() {
    const words = folded(search.value).split(/\s+/);
    const matches = items.filter((_, index) => words.every((word) => keys[index].includes(word)));
    table.tBodies[0].replaceChildren(...matches.slice(0, most).map(rowOf));
    const [shown, all] = [Math.min(most, matches.length), matches.length].map((count) => count.toLocaleString("en"));
    found.textContent = matches.length > 0 ? `Showing ${shown} of ${all}.` : "Nothing matches.";
    more.hidden = matches.length <= most;
  }

  const focusRow = (index) => table.tBodies[0].rows[index]?.querySelector("button").focus();
  table.tHead.insertRow().append(...headings.map((heading) => element("th", heading)));
  search.addEventListener("input", () => {
    most = ROWS_AT_ONCE;
    fill();
  });
  more.addEventListener("click", () => {
    const first = most;
    most *= 4;
    fill();
    focusRow(first);
  });
  search.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== "ArrowDown") return;
    event.preventDefault();
    focusRow(0);
  });
  table.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    focusRow(event.target.closest("tr").sectionRowIndex + step);
  });
  addEventListener("keydown", (event) => event.key === "Escape" && choose(null));
  fill();
  return fill;
}

