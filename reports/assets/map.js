// A walk drawn over its floor. Points are [x, y] on the floor; the picture's y is minus the floor's.

const OUT = "#0b5cad", HOME = "#b84a00";
const LEAST_PITCH = 21, MOST_PITCH = 90; // Pixels from aisle to aisle. With fewer, a legible number would cover two.
const SCALE_STRIP = 22; // Pixels below the floor, for its scale.

const apart = (a, b) => Math.hypot(b[0] - a[0], b[1] - a[1]);
const heading = (a, b) => [(b[0] - a[0]) / apart(a, b), (b[1] - a[1]) / apart(a, b)];
const moved = (point, [dx, dy], by) => [point[0] + dx * by, point[1] + dy * by];
const rightOf = ([dx, dy]) => [dy, -dx];
const inPicture = (point) => `${point[0]},${-point[1]}`;

// The path with its last stop as a point of its own, and that point's index. From there on, the walk is the way back.
function splitAtLastStop(path, stops, pitch) {
  let leg = 0, from = path[0];
  for (const stop of stops) {
    const isOnLeg = () => apart(from, stop) + apart(stop, path[leg + 1]) - apart(from, path[leg + 1]) < 1e-6 * pitch;
    while (leg < path.length - 2 && !isOnLeg()) from = path[++leg];
    from = stop;
  }
  const isCorner = [leg, leg + 1].find((i) => path[i] && apart(path[i], from) < 1e-6 * pitch);
  if (isCorner !== undefined) return [path, isCorner];
  return [[...path.slice(0, leg + 1), from, ...path.slice(leg + 1)], leg + 1];
}

// The picker keeps to the right, so the ways into an aisle and out of it lie side by side.
// Returns, for each point, where the line arrives and where it leaves.
function keptRight(path, gap) {
  return path.map((point, i) => {
    const before = i > 0 && rightOf(heading(path[i - 1], point));
    const after = i < path.length - 1 && rightOf(heading(point, path[i + 1]));
    const [a, b] = [before || after, after || before];
    const bend = 1 + a[0] * b[0] + a[1] * b[1];
    if (bend < 0.25) return [moved(point, a, gap), moved(point, b, gap)];
    const corner = moved(point, [a[0] + b[0], a[1] + b[1]], gap / bend);
    return [corner, corner];
  });
}

// A leg between storeys is not drawn: the walk leaves by one end of the stairs, and goes on from the other.
function climbs(stairs, a, b, pitch) {
  const isOn = (point, from, to) => apart(from, point) + apart(point, to) - apart(from, to) < 1e-6 * pitch;
  return stairs.find(([low, high]) => isOn(low, a, b) && isOn(high, a, b));
}

// The path with both ends of each flight of stairs that it takes as points of their own.
function withLandings(path, stairs, pitch) {
  return path.flatMap((point, i) => {
    const flight = i > 0 && climbs(stairs, path[i - 1], point, pitch);
    const landings = (flight || []).filter((end) => apart(end, point) > 1e-6 * pitch && apart(end, path[i - 1]) > 1e-6 * pitch);
    return [...landings.sort((a, b) => apart(b, point) - apart(a, point)), point];
  });
}

function drawWalk(svg, path, stops, { pitch, stairs }) {
  if (path.length < 2) return;
  const [points, turn] = splitAtLastStop(withLandings(path, stairs, pitch), stops, pitch);
  const isClimb = (i) => i > 0 && climbs(stairs, points[i - 1], points[i], pitch);
  const sides = keptRight(points, 0.12 * pitch);
  const line = (first, last, stroke, dashes) => shape("path", {
    d: sides.slice(first, last + 1).map((both, i) => `${!i || isClimb(first + i) ? "M" : "L"}${both.map(inPicture).join("L")}`).join(""),
    fill: "none", stroke,
    "stroke-width": 0.065 * pitch, "stroke-linejoin": "round", "stroke-dasharray": dashes,
  });
  svg.append(line(0, turn, OUT, "none"), line(turn, sides.length - 1, HOME, `${0.22 * pitch} ${0.12 * pitch}`));

  const arrows = { [OUT]: "", [HOME]: "" };
  for (let i = 0; i < points.length - 1; i++) {
    const [from, length] = [sides[i][1], apart(sides[i][1], sides[i + 1][0])];
    const ahead = heading(points[i], points[i + 1]);
    const count = length < 0.7 * pitch || isClimb(i + 1) ? 0 : Math.min(Math.ceil(length / (3.5 * pitch)), 12);
    for (let k = 0; k < count; k++) {
      const base = moved(from, ahead, (k + 0.45) * length / count);
      const corners = [moved(base, ahead, 0.28 * pitch), ...[1, -1].map((s) => moved(base, rightOf(ahead), s * 0.115 * pitch))];
      arrows[i < turn ? OUT : HOME] += `M${corners.map(inPicture).join("L")}Z`;
    }
  }
  for (const [fill, d] of Object.entries(arrows)) svg.append(shape("path", { d, fill }));
}

function drawEnds(svg, path, pitch) {
  for (const [point, text, fill] of [[path[0], "start", OUT], [path.at(-1), "end", HOME]]) {
    const tag = shape("g", { transform: `translate(${inPicture(point)}) scale(${pitch / 36})` });
    tag.append(
      shape("rect", { x: -18, y: -8, width: 36, height: 16, rx: 3, fill }),
      shape("text", { y: 4, "font-size": 12, "font-weight": 700, "text-anchor": "middle", fill: "#fff" }, text),
    );
    svg.append(tag);
  }
}

function boxAround(points, pitch) {
  const [left, right, bottom, top] = [0, 1].flatMap((axis) => [Math.min, Math.max].map(
    (extreme) => points.reduce((best, point) => extreme(best, point[axis]), points[0][axis])));
  const margin = 1.3 * pitch;
  return [left - margin, -top - margin, right - left + 2 * margin, top - bottom + 2 * margin];
}

// The floor's own scale is lost when the map is zoomed, so one is drawn for what is in view, at a size that can be read.
function drawScale(svg, [left, top, width, height], scale, unit) {
  const most = Math.min(width / 3, 160 / scale), power = 10 ** Math.floor(Math.log10(most));
  const span = ([5, 2].find((step) => step * power <= most) ?? 1) * power;
  const strip = shape("g", { class: "scale-bar", transform: `translate(${left},${top + height}) scale(${1 / scale})` });
  strip.append(
    shape("rect", { width: width * scale + 1, height: SCALE_STRIP + 1, fill: "#fff" }),
    shape("path", { d: `M4 8v6h${span * scale}v-6`, fill: "none", stroke: INK, "stroke-width": 1.2 }),
    shape("text", { x: span * scale + 10, y: 15, "font-size": 12, fill: INK }, `${whole(span)} ${unit || (span === 1 ? "unit" : "units")}`),
  );
  svg.append(strip);
}

// `space` is the width and height that the map may take, in pixels, and whether it may scroll where that is too little.
function drawMap(floor, path, stops, label, space, zoomed) {
  floor.picture ??= new DOMParser().parseFromString(floor.svg, "image/svg+xml").documentElement;
  const svg = document.importNode(floor.picture, true), { pitch } = floor;
  const fitting = ([, , width, height]) => Math.min(space.width / width, (space.height - SCALE_STRIP) / height);
  let box = svg.getAttribute("viewBox").split(" ").map(Number);
  const floorScale = svg.querySelector(".scale-bar");
  box[3] -= floorScale.dataset.height;
  floorScale.remove();
  if (zoomed || fitting(box) * pitch < LEAST_PITCH) box = [box, boxAround(path, pitch)].sort((a, b) => fitting(b) - fitting(a))[0];
  const scale = Math.min(Math.max(fitting(box), space.scrolls ? LEAST_PITCH / pitch : 0), MOST_PITCH / pitch);
  const view = [...box.slice(0, 3), box[3] + SCALE_STRIP / scale];
  const size = { viewBox: view.join(" "), width: Math.floor(view[2] * scale), height: Math.floor(view[3] * scale) };
  for (const [name, value] of Object.entries({ ...size, role: "img", "aria-label": label })) svg.setAttribute(name, value);

  const depot = [...svg.querySelectorAll(".depot")];
  drawWalk(svg, path, stops.map((stop) => stop.at), floor);
  svg.append(...depot);
  if (apart(path[0], path.at(-1))) drawEnds(svg, path, pitch);
  drawStops(svg, floor, stops, scale);
  drawScale(svg, box, scale, floor.unit ?? data.unit);
  return svg;
}
