// An orthographic view of the sphere. Places are unit vectors, and lengths radians.

const { PI, abs, asin, atan2, ceil, cos, floor, hypot, log10, max, min, round, sin, sqrt } = Math;
const DEGREE = PI / 180;
const NORTH = [0, 0, 1];

const clamp = (number, low, high) => min(max(number, low), high);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const mix = (a, p, b, q) => [a[0] * p + b[0] * q, a[1] * p + b[1] * q, a[2] * p + b[2] * q];
const times = (a, factor) => mix(a, factor, a, 0);
const angleBetween = (a, b) => atan2(hypot(...cross(a, b)), dot(a, b));
const placeAt = (lat, lon) => [cos(lat) * cos(lon), cos(lat) * sin(lon), sin(lat)];
const latLonOf = ([x, y, z]) => [atan2(z, hypot(x, y)), atan2(y, x)];

/** The largest of 1, 2 and 5 times a power of ten that is at most `limit`. */
function roundNumber(limit) {
  const power = 10 ** floor(log10(limit));
  return power * ([5, 2].find((factor) => factor * power <= limit) ?? 1);
}

/** The arc at `radius` from `center`, between two angles measured from the tangent `first`. */
function arcOf(center, radius, first, from, to) {
  const second = cross(center, first);
  const at = (angle) => mix(center, cos(radius), mix(first, cos(angle), second, sin(angle)), sin(radius));
  return { at, from, to, girth: sin(radius) };
}

function circleOf(center, radius) {
  const [, lon] = latLonOf(center);
  return arcOf(center, radius, [-sin(lon), cos(lon), 0], 0, 2 * PI);
}

function wayBetween(from, to) {
  const normal = cross(from, to);
  const length = hypot(...normal);
  return length > 0 ? arcOf(times(normal, 1 / length), PI / 2, from, 0, angleBetween(from, to)) : circleOf(from, 0);
}

/** Looks down on `lat`, `lon` with north up, or down where `lat` has run on past a pole. `zoom` is the globe's radius in pixels. */
class View {
  constructor(lat, lon, zoom, width, height) {
    Object.assign(this, { lat, lon, zoom, width, height });
    this.up = placeAt(lat, lon);
    this.east = [-sin(lon), cos(lon), 0];
    this.north = cross(this.up, this.east);
    // Nothing beyond this angle from the middle is on the canvas.
    this.reach = asin(min(1, (hypot(width, height) / 2 + 8) / zoom));
  }

  /** Pixels from the top left corner, or null on the far side or off the canvas. */
  pixel(place) {
    const x = this.width / 2 + this.zoom * dot(place, this.east);
    const y = this.height / 2 - this.zoom * dot(place, this.north);
    const shows = dot(place, this.up) >= 0 && x > -20 && y > -20 && x < this.width + 20 && y < this.height + 20;
    return shows ? [x, y] : null;
  }

  /** The parts east, north and up of the ground at a pixel, or null beside the globe. */
  partsAt([x, y], zoom = this.zoom) {
    const [east, north] = [(x - this.width / 2) / zoom, (this.height / 2 - y) / zoom];
    const rest = 1 - east * east - north * north;
    return rest > 0 ? [east, north, sqrt(rest)] : null;
  }

  /** Where to look, so that the ground at a pixel stays there at another zoom. Null if it is beside the globe. */
  holding(pixel, zoom) {
    const [before, after] = [this.partsAt(pixel), this.partsAt(pixel, zoom)];
    if (!before || !after) return null;
    const [x, y, z] = mix(mix(this.east, before[0], this.north, before[1]), 1, this.up, before[2]);
    const [east, north, up] = after;
    // The place is this far from the axis in the plane of the view's meridian, on the side of the pole where it is now.
    const side = before[2] * cos(this.lat) - before[1] * sin(this.lat) < 0 ? -1 : 1;
    const outwards = side * sqrt(max(0, x * x + y * y - east * east));
    const lat = atan2(z, outwards) - atan2(north, up);
    return [atan2(sin(lat), cos(lat)), atan2(y, x) - atan2(east, outwards)];
  }

  mayShow(place, radius) {
    return angleBetween(place, this.up) <= this.reach + radius;
  }

  /** Places along an arc, a few pixels apart wherever it shows. */
  sample({ at, from, to, girth }) {
    const places = [at(from)];
    const advance = (start, end) => {
      const length = abs(end - start) * girth;
      if (abs(end - start) > PI / 32 || (length * this.zoom > 6 && this.mayShow(places.at(-1), length))) {
        advance(start, (start + end) / 2);
        advance((start + end) / 2, end);
      } else {
        places.push(at(end));
      }
    };
    advance(from, to);
    return places;
  }

  /** The parts of the arcs that show. */
  stroke(arcs) {
    const path = new Path2D();
    for (const arc of arcs) {
      let isDown = false;
      for (const pixel of this.sample(arc).map((place) => this.pixel(place))) {
        if (pixel) path[isDown ? "lineTo" : "moveTo"](...pixel);
        isDown = pixel !== null;
      }
    }
    return path;
  }

  /** The same for lines of places. */
  strokeSteps(lines) {
    const path = new Path2D();
    for (const line of lines) {
      const pixels = line.map((place) => this.pixel(place));
      let isDown = false;
      for (let index = 1; index < line.length; index++) {
        const [from, to, shows] = [line[index - 1], line[index], pixels[index - 1] && pixels[index]];
        if (shows && !isDown) path.moveTo(...pixels[index - 1]);
        if (shows) path.lineTo(...pixels[index]);
        else if (this.mayShow(from, angleBetween(from, to))) path.addPath(this.stroke([wayBetween(from, to)]));
        isDown = shows;
      }
    }
    return path;
  }

  /**
   * Adds the inside of an anticlockwise ring, at most a hemisphere, to a path that is filled by the
   * even-odd rule. Whatever is hidden is pushed out to a rim: the horizon, or well off the canvas.
   */
  addArea(path, places) {
    const rim = this.rim();
    let [area, last, wasOnRim] = [0, null, false];
    const visit = (x, y) => {
      path[last ? "lineTo" : "moveTo"](this.width / 2 + x, this.height / 2 - y);
      if (last) area += (last[0] * y - last[1] * x) / 2;
      last = [x, y];
    };
    for (const place of [...places, places[0]]) {
      const [x, y] = [this.zoom * dot(place, this.east), this.zoom * dot(place, this.north)];
      const isOnRim = dot(place, this.up) < 0 || x * x + y * y > rim * rim;
      if (isOnRim) {
        const end = atan2(y, x);
        const turn = wasOnRim ? atan2(last[0] * y - last[1] * x, last[0] * x + last[1] * y) : 0;
        for (let steps = floor(abs(turn) / 0.03), step = steps; step >= 0; step--) {
          const angle = end - (turn * step) / (steps + 1);
          visit(rim * cos(angle), rim * sin(angle));
        }
      } else {
        visit(x, y);
      }
      wasOnRim = isOnRim;
    }
    path.closePath();
    // A ring round the point opposite the viewer comes out inside out.
    if (area < -0.1 * rim * rim) this.addEverything(path);
  }

  /** Like `addArea`, for everything within `radius` of `center`. */
  addCap(path, center, radius) {
    if (radius > PI / 2) {
      this.addEverything(path);
      this.addCap(path, times(center, -1), PI - radius);
    } else if (radius > 0) {
      this.addArea(path, this.sample(circleOf(center, radius)));
    }
  }

  addEverything(path) {
    path.moveTo(this.width / 2 + this.rim(), this.height / 2);
    path.arc(this.width / 2, this.height / 2, this.rim(), 0, 2 * PI);
    return path;
  }

  rim() {
    return min(this.zoom, 1.5 * hypot(this.width, this.height));
  }
}

