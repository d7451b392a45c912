// Paints the scene. The colours and shapes match those in src/output/map/style.rs.

const canvas = document.getElementById("globe");
const pen = canvas.getContext("2d");

const FONT = "12px Helvetica, Arial, sans-serif";
const CROSS = new Path2D("m-1.5-7h3v5.5h5.5v3h-5.5v5.5h-3v-5.5h-5.5v-3h5.5z");
const DIAMOND = new Path2D("m0-6l6,6-6,6-6-6z");
const TRIANGLE = new Path2D("m0-7.5l7,12h-14z");
const SQUARE = new Path2D("m-3-3h6v6h-6z");

/** In pixels a radian: from here on, the land is fine and has borders. */
const REGIONAL_ZOOM = 700;

function fill(path, colour) {
  pen.fillStyle = colour;
  pen.fill(path, "evenodd");
}

function stroke(path, colour, width, dashes = []) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineJoin: "round" });
  pen.setLineDash(dashes);
  pen.stroke(path);
}

function write(text, x, y, textAlign) {
  Object.assign(pen, { font: FONT, textAlign });
  Object.assign(pen, { strokeStyle: "#fffd", fillStyle: "#111", lineWidth: 3 });
  pen.setLineDash([]);
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}

function mark(view, place, shape, colour) {
  const pixel = view.pixel(place);
  if (!pixel) return;
  pen.save();
  pen.translate(...pixel);
  fill(shape, colour);
  stroke(shape, "#111", 1);
  pen.restore();
}

function drawGround(view) {
  const globe = view.addEverything(new Path2D());
  const hasCoast = land.coarse.length > 0 && view.width / view.zoom >= scene.narrowestCoast;
  fill(globe, hasCoast ? "#dfecf6" : "#fafaf8");
  if (hasCoast) {
    const path = new Path2D();
    const inView = (lines) => lines.filter(({ center, radius }) => view.mayShow(center, radius)).map(({ places }) => places);
    const isRegion = view.zoom > REGIONAL_ZOOM;
    for (const ring of inView(isRegion ? land.fine : land.coarse)) view.addArea(path, ring);
    fill(path, "#faf8f2");
    stroke(path, "#9aa5ad", 0.6);
    if (isRegion) stroke(view.strokeSteps(inView(land.borders)), "#8c7580", 0.9, [5, 2, 1, 2]);
  }
  stroke(view.stroke(graticule(view)), "#7d8b9666", 0.6);
  stroke(globe, "#555", 1);
}

function graticule(view) {
  const around = (middle, reach) => {
    const step = DEGREE * (reach > 1 ? 30 : reach > 0.5 ? 15 : roundNumber(reach / DEGREE / 3));
    const count = round(reach / step);
    return Array.from({ length: 2 * count + 1 }, (_, index) => (round(middle / step) + index - count) * step);
  };
  const [middleLat, middleLon] = latLonOf(view.up);
  const hasPole = abs(middleLat) + view.reach >= PI / 2;
  const lats = around(middleLat, view.reach).filter((lat) => abs(lat) < PI / 2);
  const lons = hasPole ? around(0, PI).slice(1) : around(middleLon, asin(sin(view.reach) / cos(middleLat)));
  return [
    ...lats.map((lat) => circleOf(NORTH, PI / 2 - lat)),
    ...lons.map((lon) => arcOf([-sin(lon), cos(lon), 0], PI / 2, NORTH, 0, PI)),
  ];
}

function drawShapes(view, { color, width, dashes, opacity, points, lines, areas }) {
  pen.globalAlpha = opacity;
  for (const rings of areas) {
    const path = new Path2D();
    for (const ring of rings) view.addArea(path, ring);
    fill(path, color);
  }
  pen.globalAlpha = 1;
  stroke(view.strokeSteps(lines), color, width, dashes);
  for (const place of points) mark(view, place, SQUARE, color);
}

/** The zoom that the page starts at. */
function firstZoom({ width, height }) {
  const [across, up] = scene.reach ?? [Infinity, Infinity];
  return max(min(width / across, height / up) / 2, 0.47 * max(min(width, height), 1));
}

/** How much room zooming in has made between the facilities, from 0 to 1. */
const closeness = (view) => clamp(Math.log2(view.zoom / firstZoom(view)) / 4, 0, 1);

/** The dots in view, the heaviest first. They grow as the view closes in, and the smallest most. */
function dotsIn(view) {
  const [[largest, smallest], growth] = [scene.dotRadii, closeness(view)];
  const dots = [];
  for (const facility of heaviestFirst) {
    const pixel = view.pixel(facility.place);
    if (!pixel) continue;
    const size = max(largest * sqrt(facility.weight / scene.heaviest), smallest, 1.3) + 3 * growth;
    dots.push({ facility, x: pixel[0], y: pixel[1], size, rank: facility.weight });
  }
  return dots;
}

function drawFacilities(view) {
  const dots = dotsIn(view);
  for (const areLeftOut of [true, false]) {
    pen.globalAlpha = (areLeftOut ? 0.5 : 0.6) + 0.25 * closeness(view);
    for (const { facility, x, y, size } of dots.filter((dot) => dot.facility.isLeftOut === areLeftOut)) {
      pen.fillStyle = areLeftOut ? "#808080" : ((plan.nearest && facility.part?.color) ?? "#0072b2");
      pen.beginPath();
      pen.arc(x, y, size, 0, 2 * PI);
      pen.fill();
    }
  }
  pen.globalAlpha = 1;
}

/** The patches overlap, so they are painted opaque on a sheet of their own. */
function drawBand(view) {
  if (plan.patches.length === 0 || canvas.width === 0 || canvas.height === 0) return;
  const sheet = Object.assign(element("canvas"), { width: canvas.width, height: canvas.height });
  const brush = Object.assign(sheet.getContext("2d"), { fillStyle: "#e69f00" });
  brush.scale(devicePixelRatio, devicePixelRatio);
  for (const { center, radius, edges } of plan.patches) {
    const path = new Path2D();
    if (edges) view.addArea(path, edges.flatMap((edge) => view.sample(arcOf(...edge))));
    else view.addCap(path, center, radius);
    brush.fill(path, "evenodd");
  }
  pen.save();
  pen.resetTransform();
  pen.globalAlpha = 0.3;
  pen.drawImage(sheet, 0, 0);
  pen.restore();
}

function drawRegion(view, outline) {
  const path = new Path2D();
  view.addArea(path, outline);
  fill(path, "#d55e0040");
  stroke(path, "#7a3300", 1);
}

function drawPart(view, { color, arc, rest, number }) {
  const course = arcOf(...arc);
  if (rest) stroke(view.stroke([arcOf(...rest)]), color, 1.2, [6, 4]);
  stroke(view.stroke([course]), color, 2.6);
  const middle = number && view.pixel(course.at(course.to / 2));
  if (middle) write(number, middle[0] + 8, middle[1] + 16, "left");
}

function drawPlan(view) {
  const strokeAll = (arcs, ...style) => stroke(view.stroke(arcs.map((arc) => arcOf(...arc))), ...style);
  drawBand(view);
  const others = scene.plans.filter((other) => other !== plan).flatMap((other) => other.parts);
  strokeAll(others.map((part) => part.arc), "#55555580", 1.2);
  for (const outline of plan.regions) drawRegion(view, outline);
  stroke(view.stroke(plan.connected.map((index) => connectionOf(facilities[index]))), "#777", 0.7);
  drawFacilities(view);
  strokeAll(plan.limits, "#222", 1.2, [1.2, 3.5]);
  strokeAll(plan.best, "#009e73", 2.2, [12, 3, 2, 3]);
  for (const part of plan.parts) drawPart(view, part);

  for (const index of plan.support) mark(view, facilities[index].place, DIAMOND, "#f0e442");
  for (const place of scene.through) mark(view, place, TRIANGLE, "#cc79a7");
  for (const place of plan.bestPoints) mark(view, place, CROSS, "#009e73");
  for (const [place, color] of plan.centers) mark(view, place, CROSS, color);
}

/** Names the chosen facilities and, closer in, more of the heaviest that are served. No name covers an earlier one. */
function drawNames(view) {
  const isServed = (facility) => !facility.isLeftOut;
  const chosen = scene.named.map((index) => facilities[index]).filter((own) => scene.plans.length === 1 || isServed(own));
  const inView = dotsIn(view).map((dot) => dot.facility);
  const more = inView.filter((facility) => facility.name && isServed(facility)).slice(0, round(60 * closeness(view)));
  const taken = [];
  pen.font = FONT;
  for (const { place, name, row } of new Set([...chosen, ...more])) {
    const [x, y] = view.pixel(place) ?? [];
    if (x === undefined) continue;
    const [text, width] = [name || `row ${row}`, pen.measureText(name || `row ${row}`).width];
    const isFree = ([left, baseline]) =>
      left > 0 &&
      left + width < view.width &&
      !taken.some((other) => left < other.right + 4 && other.left < left + width + 4 && abs(other.baseline - baseline) < 14);
    const spots = [y - 8, y + 16].flatMap((baseline) => [x + 8, x - 8 - width].map((left) => [left, baseline]));
    const [left, baseline] = spots.find(isFree) ?? [];
    if (left === undefined) continue;
    write(text, left, baseline, "left");
    taken.push({ left, right: left + width, baseline });
  }
}

function drawScale(view) {
  const perPixel = scene.unitsPerRadian / view.zoom;
  const length = roundNumber(150 * perPixel);
  const width = length / perPixel;
  const text = scene.unit === "km" && length < 1 ? `${readable(1000 * length)} m` : `${readable(length)} ${scene.unit}`;
  stroke(new Path2D(`M16,${view.height - 21}v5h${width}v-5`), "#111", 1);
  write(text, 16 + width / 2, view.height - 23, "center");
}

function drawHighlight(view, facility) {
  const { x, y, size } = dotsIn(view).find((dot) => dot.facility === facility) ?? {};
  if (x === undefined) return;
  const path = view.stroke([connectionOf(facility)]);
  path.moveTo(x + size + 3, y);
  path.arc(x, y, size + 3, 0, 2 * PI);
  stroke(path, "#111", 1.5);
}

function draw(view, hovered) {
  canvas.width = ceil(view.width * devicePixelRatio);
  canvas.height = ceil(view.height * devicePixelRatio);
  pen.scale(devicePixelRatio, devicePixelRatio);
  drawGround(view);
  for (const layer of shapes) drawShapes(view, layer);
  drawPlan(view);
  drawNames(view);
  drawScale(view);
  if (hovered) drawHighlight(view, hovered);
}

