// Dragging, zooming, pointing and choosing.

const pointers = new Map();
let view;
let hovered = null;
let isDrawPending = false;
/** Whether the pointers that are down have moved the globe. */
let isDragging = false;

/** At this zoom a pixel is still a thousand roundings of an angle. */
const CLOSEST = 1e13;

function redraw() {
  if (isDrawPending) return;
  isDrawPending = true;
  requestAnimationFrame(() => {
    isDrawPending = false;
    draw(view, hovered);
  });
}

const canvasSize = () => ({ width: canvas.clientWidth, height: canvas.clientHeight });
const allowed = (zoom) => clamp(zoom, 0.235 * max(min(canvas.clientWidth, canvas.clientHeight), 1), CLOSEST);

function look(lat, lon, zoom) {
  view = new View(lat, lon, allowed(zoom), canvas.clientWidth, canvas.clientHeight);
  show([]);
  redraw();
}

const reset = () => look(...latLonOf(scene.lookAt), firstZoom(canvasSize()));

/** The view may run a little past a pole, to see what lies behind it. Only zooming in takes it farther. */
function upright(lat) {
  const most = max(PI / 2 + min(view.reach, 0.5), abs(view.lat));
  return clamp(lat, -most, most);
}

/** Moves the ground under the middle of the view by some pixels, and zooms by a factor. */
function move(right, down, factor = 1) {
  // Close to a pole, a sideways drag spins the globe about it.
  const parallel = max(abs(cos(view.lat)), min(0.4, 200 / view.zoom)) * (cos(view.lat) < -1e-9 ? -1 : 1);
  look(upright(view.lat + down / view.zoom), view.lon - right / (view.zoom * parallel), view.zoom * factor);
}

/** Zooms, and keeps the ground at a pixel where it is. */
function zoomAt(pixel, factor) {
  const zoom = allowed(view.zoom * factor);
  const [lat, lon] = view.holding(pixel, zoom) ?? [view.lat, view.lon];
  // Zooming out would otherwise tip the globe over to keep hold of its edge.
  look(factor < 1 ? upright(lat) : lat, lon, zoom);
}

function show(shown, pixel) {
  if ((shown[0] ?? null) !== hovered) redraw();
  hovered = shown[0] ?? null;
  showTooltip(shown, pixel, wording);
}

function point(pixel, pointerType) {
  show(symbolsAt(dotsIn(view), pixel, pointerType).map((dot) => dot.facility), pixel);
}

/** Turns the globe to a facility, unless it is well in view. */
function choose(facility) {
  if (!facility) return show([]);
  const [x, y] = view.pixel(facility.place) ?? [-1, -1];
  if (min(x, y, view.width - x, view.height - y) < 20 || dot(facility.place, view.up) < 0.3) {
    look(...latLonOf(facility.place), view.zoom);
  }
  show([facility], view.pixel(facility.place));
}

const pixelOf = (event) => [event.offsetX, event.offsetY];

canvas.addEventListener("pointerdown", (event) => {
  canvas.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, pixelOf(event));
  isDragging = pointers.size > 1;
  point(pixelOf(event), event.pointerType);
});

canvas.addEventListener("pointermove", (event) => {
  const [from, to] = [pointers.get(event.pointerId), pixelOf(event)];
  if (!from) return point(to, event.pointerType);
  // No tap is quite still.
  isDragging ||= hypot(to[0] - from[0], to[1] - from[1]) > (event.pointerType === "mouse" ? 3 : 9);
  if (!isDragging) return;
  pointers.set(event.pointerId, to);
  const other = [...pointers.values()].find((pixel) => pixel !== to);
  if (!other) return move(to[0] - from[0], to[1] - from[1]);
  const spread = (pixel) => max(1, hypot(pixel[0] - other[0], pixel[1] - other[1]));
  zoomAt(other, spread(to) / spread(from));
});

for (const ending of ["pointerup", "pointercancel"]) {
  canvas.addEventListener(ending, (event) => pointers.delete(event.pointerId));
}

// A finger leaves as soon as it is lifted, and its tooltip should stay to be read.
canvas.addEventListener("pointerleave", (event) => event.pointerType === "touch" || show([]));

canvas.addEventListener(
  "wheel",
  (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    zoomAt(pixelOf(event), 2 ** clamp(-pixels / 250, -2, 2));
  },
  { passive: false },
);

const KEYS = {
  ArrowLeft: [60, 0],
  ArrowRight: [-60, 0],
  ArrowUp: [0, 60],
  ArrowDown: [0, -60],
  "+": [0, 0, 2],
  "=": [0, 0, 2],
  "-": [0, 0, 0.5],
};

canvas.addEventListener("keydown", (event) => {
  if (!(event.key in KEYS) || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  move(...KEYS[event.key]);
});

canvas.addEventListener("dblclick", (event) => zoomAt(pixelOf(event), 2));
document.getElementById("zoom-in").addEventListener("click", () => move(0, 0, 2));
document.getElementById("zoom-out").addEventListener("click", () => move(0, 0, 0.5));
document.getElementById("reset").addEventListener("click", reset);
addEventListener("resize", () => move(0, 0));

adopt(scene.plans[0]);
const fillTable = makeTable(heaviestFirst, {
  headings: ["Name", "Weight", plan.leftOut ? "Service" : "Distance"],
  title: titleOf,
  cells: (facility) => [facility.name || titleOf(facility), readable(facility.weight), standingOf(facility)],
  choose,
});

// Only the page of a sweep has these.
const choices = [...document.querySelectorAll("#points input")];
const marks = [...document.querySelectorAll("#plot [data-point]")];

function choosePlan(index) {
  choices[index].checked = true;
  adopt(scene.plans[index]);
  document.querySelectorAll(".plan").forEach((section, own) => (section.hidden = own !== index));
  for (const own of marks) own.classList.toggle("chosen", own.dataset.point === choices[index].value);
  fillTable();
  show([]);
  redraw();
}

choices.forEach((choice, index) => choice.addEventListener("change", () => choosePlan(index)));
document.getElementById("plot")?.addEventListener("click", ({ clientX, clientY }) => {
  const distances = choices.map(({ value }) => {
    const { x, y, width, height } = marks[value].getBoundingClientRect();
    return hypot(x + width / 2 - clientX, y + height / 2 - clientY);
  });
  choosePlan(distances.indexOf(min(...distances)));
});

reset();
if (choices.length > 0) choosePlan(0);
draw(view, hovered);
