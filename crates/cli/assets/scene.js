// The page's data, as src/output/map/globe.rs writes it. A plan is one answer, and a sweep has several.

const textOf = (id) => document.getElementById(id).textContent;
const bytesOf = (text) => new DataView(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);

/** Records of so many doubles. */
function recordsOf(text, size) {
  const bytes = bytesOf(text);
  const record = (_, index) => Array.from({ length: size }, (_, at) => bytes.getFloat64(8 * (size * index + at), true));
  return Array.from({ length: bytes.byteLength / (8 * size) }, record);
}

const placesOf = (text) => recordsOf(text, 2).map(([lat, lon]) => placeAt(lat * DEGREE, lon * DEGREE));

/** Rings of land, or borders, in the format that README.md describes. */
function readLines(id) {
  const bytes = bytesOf(textOf(id));
  const angle = (offset) => (bytes.getInt16(offset, true) * PI) / 32768;
  const place = (offset) => placeAt(angle(offset + 2), angle(offset));
  const lines = [];
  for (let offset = 0; offset < bytes.byteLength; offset += 8 + 4 * lines.at(-1).places.length) {
    const places = Array.from({ length: bytes.getInt16(offset, true) }, (_, index) => place(offset + 8 + 4 * index));
    lines.push({ radius: angle(offset + 2), center: place(offset + 4), places });
  }
  return lines;
}

const scene = JSON.parse(textOf("scene"));
const land = { coarse: readLines("coarse-land"), fine: readLines("fine-land"), borders: readLines("borders") };
const names = JSON.parse(textOf("names"));
const feetOnExisting = placesOf(scene.feetOnExisting ?? "");
const facilities = recordsOf(textOf("facilities"), 4).map(([row, lat, lon, weight], index) => {
  const place = placeAt(lat * DEGREE, lon * DEGREE);
  return { name: names[index], row, lat, lon, weight, place, footOnExisting: feetOnExisting[index] };
});
const heaviestFirst = [...facilities].sort((one, other) => other.weight - one.weight);
const shapes = scene.shapes.map((layer) => ({
  ...layer,
  points: placesOf(layer.points),
  lines: layer.lines.map(placesOf),
  areas: layer.areas.map((rings) => rings.map(placesOf)),
}));

let plan;

/** Gives each facility its distance, whether it is left out, and its part. It has none if what exists is nearest. */
function adopt(chosen) {
  plan = chosen;
  const [distances, leftOut] = [recordsOf(plan.distances, 1), new Set(plan.leftOut)];
  facilities.forEach((facility, index) => {
    const part = plan.parts[plan.nearest ? plan.nearest[index] - 1 : 0];
    Object.assign(facility, { part, distance: distances[index][0], isLeftOut: leftOut.has(index) });
  });
}

/** The nearest point of a part to a place, and whether that is an end. */
function footOn({ arc, hasEnds }, place) {
  const [{ at, to }, [center, , first]] = [arcOf(...arc), arc];
  const turn = (atan2(dot(place, cross(center, first)), dot(place, first)) + 2 * PI) % (2 * PI);
  if (!hasEnds || turn <= to) return { foot: at(turn), isEnd: false };
  return { foot: angleBetween(place, at(0)) <= angleBetween(place, at(to)) ? at(0) : at(to), isEnd: to > 0 };
}

const connectionOf = ({ place, part, footOnExisting }) => wayBetween(place, part ? footOn(part, place).foot : footOnExisting);

const readable = (number) =>
  number !== 0 && (abs(number) < 1e-7 || abs(number) >= 1e15)
    ? number.toExponential(2)
    : number.toLocaleString("en", abs(number) < 1e5 ? { maximumSignificantDigits: 6 } : { maximumFractionDigits: 0 });

const titleOf = ({ name, row }) => (name ? `${name} (row ${row})` : `Row ${row}`);

/** With a band, whether it is served comes first, and its side of the circle would only be mistaken for that. */
function standingOf({ place, part, distance, isLeftOut }) {
  const name = part?.name ?? "what exists";
  const target = part && footOn(part, place).isEnd ? `the end of ${name}` : name;
  const side = part?.hasSides && !plan.leftOut ? (distance < 0 ? "inside" : "outside") : "from";
  const way = `${readable(abs(distance))} ${scene.unit} ${side} ${target}`;
  if (!plan.leftOut) return distance === 0 ? `On ${name}` : way;
  return `${isLeftOut ? "Not served" : "Served"}: ${distance === 0 ? `on ${name}` : way}`;
}

const wording = {
  lines: (facility) => [
    titleOf(facility),
    standingOf(facility),
    `Weight ${readable(facility.weight)}`,
    `lat ${+facility.lat.toFixed(9)}, lon ${+facility.lon.toFixed(9)}`,
  ],
  brief: titleOf,
};

