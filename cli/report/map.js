// A walk drawn over its floor. Points are [x, y] on the floor; the picture's y is minus the floor's.

const OUT = "#0b5cad", HOME = "#b84a00";
const LEAST_PITCH = 21, MOST_PITCH = 90; // Pixels from aisle to aisle. With fewer, a legible number would cover two.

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

// `space` is the width and height that the map may take, in pixels, and whether it may scroll where that is too little.
function drawMap(floor, path, stops, label, space, zoomed) {
  floor.picture ??= new DOMParser().parseFromString(floor.svg, "image/svg+xml").documentElement;
  const svg = document.importNode(floor.picture, true), { pitch } = floor;
  const fitting = ([, , width, height]) => Math.min(space.width / width, space.height / height);
  let box = svg.getAttribute("viewBox").split(" ").map(Number);
  if (zoomed || fitting(box) * pitch < LEAST_PITCH) box = [box, boxAround(path, pitch)].sort((a, b) => fitting(b) - fitting(a))[0];
  const scale = Math.min(Math.max(fitting(box), space.scrolls ? LEAST_PITCH / pitch : 0), MOST_PITCH / pitch);
  const size = { viewBox: box.join(" "), width: Math.floor(box[2] * scale), height: Math.floor(box[3] * scale) };
  for (const [name, value] of Object.entries({ ...size, role: "img", "aria-label": label })) svg.setAttribute(name, value);

  const depot = [...svg.querySelectorAll(".depot")];
  drawWalk(svg, path, stops.map((stop) => stop.at), floor);
  svg.append(...depot);
  if (apart(path[0], path.at(-1))) drawEnds(svg, path, pitch);
  drawStops(svg, floor, stops, scale);
  return svg;
}
