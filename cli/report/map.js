// A walk drawn over its floor. Points are [x, y] on the floor; the picture's y is minus the floor's.
"use strict";

const OUT = "#0b5cad", HOME = "#b84a00";

function shape(name, attributes, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  node.textContent = text;
  return node;
}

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

function drawWalk(svg, path, stops, pitch) {
  if (path.length < 2) return;
  const [points, turn] = splitAtLastStop(path, stops, pitch);
  const sides = keptRight(points, 0.12 * pitch);
  const line = (part, stroke, dashes) => shape("polyline", {
    points: part.flat().map(inPicture).join(" "), fill: "none", stroke,
    "stroke-width": 0.065 * pitch, "stroke-linejoin": "round", "stroke-dasharray": dashes,
  });
  svg.append(line(sides.slice(0, turn + 1), OUT, "none"), line(sides.slice(turn), HOME, `${0.22 * pitch} ${0.12 * pitch}`));

  const arrows = { [OUT]: "", [HOME]: "" };
  for (let i = 0; i < points.length - 1; i++) {
    const [from, length] = [sides[i][1], apart(sides[i][1], sides[i + 1][0])];
    const ahead = heading(points[i], points[i + 1]);
    const count = length < 0.7 * pitch ? 0 : Math.min(Math.ceil(length / (3.5 * pitch)), 12);
    for (let k = 0; k < count; k++) {
      const base = moved(from, ahead, (k + 0.45) * length / count);
      const corners = [moved(base, ahead, 0.28 * pitch), ...[1, -1].map((s) => moved(base, rightOf(ahead), s * 0.115 * pitch))];
      arrows[i < turn ? OUT : HOME] += `M${corners.map(inPicture).join("L")}Z`;
    }
  }
  for (const [fill, d] of Object.entries(arrows)) svg.append(shape("path", { d, fill }));
}

// Lines at one spot are one stop.
function stopNumbers(stops) {
  let number = 0;
  return stops.map((stop, i) => (i && !apart(stop, stops[i - 1]) ? number : ++number));
}

// Each number sits on the rack beside its stop, on whichever side is free, or else a little along it.
function drawStops(svg, stops, pitch) {
  const radius = 0.235 * pitch, numbers = stopNumbers(stops), recent = [];
  stops.forEach((stop, i) => {
    if (numbers[i] === numbers[i - 1]) return;
    const sides = [0, 0.3, -0.3, 0.6, -0.6].flatMap((dy) => [0.47, -0.47, 0.95, -0.95].map((dx) => moved(stop, [dx, dy], pitch)));
    const at = sides.find((side) => recent.every((other) => apart(side, other) > 1.9 * radius)) ?? sides[0];
    if (recent.push(at) > 200) recent.shift();
    const size = radius * Math.min(1.25, 2.9 / String(numbers[i]).length);
    svg.append(
      shape("path", { d: `M${inPicture(stop)}L${inPicture(at)}`, stroke: "#1c2530", "stroke-width": 0.025 * pitch }),
      shape("circle", { cx: at[0], cy: -at[1], r: radius, fill: "#1c2530", class: "stop" }),
      shape("text", {
        transform: `translate(${inPicture(at)}) scale(${size / 12})`, y: 4.3, "font-size": 12, "font-weight": 700,
        "text-anchor": "middle", fill: "#fff",
      }, numbers[i]),
    );
  });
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

function zoomTo(svg, points, pitch) {
  const [left, right, bottom, top] = [0, 1].flatMap((axis) => [Math.min, Math.max].map(
    (extreme) => points.reduce((best, point) => extreme(best, point[axis]), points[0][axis])));
  const margin = 1.3 * pitch;
  svg.setAttribute("viewBox", [left - margin, -top - margin, right - left + 2 * margin, top - bottom + 2 * margin].join(" "));
}

function drawMap(floor, path, stops, label, zoomed) {
  floor.picture ??= new DOMParser().parseFromString(floor.svg, "image/svg+xml").documentElement;
  const svg = document.importNode(floor.picture, true);
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", label);
  if (zoomed) zoomTo(svg, path, floor.pitch);
  const depot = [...svg.querySelectorAll(".depot")];
  drawWalk(svg, path, stops, floor.pitch);
  svg.append(...depot);
  if (apart(path[0], path.at(-1))) drawEnds(svg, path, floor.pitch);
  drawStops(svg, stops, floor.pitch);
  return svg;
}
