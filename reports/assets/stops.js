// The stops' numbers on a map. Each sits on the centre line of its own aisle, and moves only along that.

const INK = "#1c2530";
const LEAST_RADIUS = 8.5; // Pixels.

// Lines at one spot are one stop.
function stopNumbers(stops) {
  let number = 0;
  return stops.map((stop, i) => (i && stop.way === stops[i - 1].way && !apart(stop.at, stops[i - 1].at) ? number : ++number));
}

// A way as a function from the walk along it to a point, with its length and the inverse.
function measured(corners) {
  const marks = [0];
  corners.slice(1).forEach((corner, i) => marks.push(marks[i] + apart(corners[i], corner)));
  const legs = corners.slice(1).map((_, i) => i);
  const detour = (point, i) => apart(corners[i], point) + apart(point, corners[i + 1]) - (marks[i + 1] - marks[i]);
  return {
    length: marks.at(-1),
    pointAt(along) {
      const i = legs.find((each) => along <= marks[each + 1]) ?? legs.at(-1);
      return moved(corners[i], heading(corners[i], corners[i + 1]), along - marks[i]);
    },
    along(point) {
      const i = legs.reduce((best, each) => (detour(point, each) < detour(point, best) ? each : best));
      return marks[i] + apart(corners[i], point);
    },
  };
}

// Rising positions, moved as little as will set them `gap` apart between 0 and `end`. Crowded ones move as a group.
function spread(positions, gap, end) {
  const groups = [];
  const begin = ({ sum, count }) => Math.max(0, Math.min(sum / count - (count - 1) * gap / 2, end - (count - 1) * gap));
  for (const position of positions) {
    let group = { sum: position, count: 1 };
    while (groups.length && begin(groups.at(-1)) + groups.at(-1).count * gap > begin(group)) {
      const before = groups.pop();
      group = { sum: before.sum + group.sum, count: before.count + group.count };
    }
    groups.push(group);
  }
  return groups.flatMap((group) => Array.from({ length: group.count }, (_, i) => begin(group) + i * gap));
}

// Where an aisle has more stops than numbers fit, the first, the last and an even choice between them get one.
function thinned(items, most) {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, i) => items[Math.round(i * (items.length - 1) / Math.max(most - 1, 1))]);
}

function drawStops(svg, floor, stops, scale) {
  const radius = Math.max(0.26 * floor.pitch, LEAST_RADIUS / scale), gap = 2.08 * radius;
  const numbers = stopNumbers(stops), byWay = new Map(), taken = [];
  stops.forEach((stop, i) => {
    if (numbers[i] === numbers[i - 1]) return;
    if (!byWay.has(stop.way)) byWay.set(stop.way, []);
    byWay.get(stop.way).push({ at: stop.at, number: numbers[i] });
    svg.append(shape("circle", { cx: stop.at[0], cy: -stop.at[1], r: 0.3 * radius, fill: INK }));
  });
  for (const [index, own] of byWay) {
    const way = measured(floor.ways[index]);
    own.forEach((stop) => { stop.along = way.along(stop.at); });
    const shown = thinned(own.sort((a, b) => a.along - b.along), 1 + Math.floor(way.length / gap));
    const places = spread(shown.map((stop) => stop.along), gap, way.length);
    shown.forEach((stop, i) => {
      // Aisles that meet at an angle come close at their ends, so a number may have to slide on.
      const tries = [0, 0.5, -0.5, 1, -1, 1.5, -1.5, 2, -2].map((step) => places[i] + step * gap);
      const isFree = (along) => taken.every((other) => apart(way.pointAt(along), other) > 1.95 * radius);
      const along = tries.find((each) => each > -1e-6 && each < way.length + 1e-6 && isFree(each));
      if (along === undefined) return;
      taken.push(way.pointAt(along));
      drawNumber(svg, taken.at(-1), stop.number, radius);
    });
  }
}

function drawNumber(svg, at, number, radius) {
  const size = radius * Math.min(1.3, 3.1 / String(number).length);
  svg.append(
    shape("circle", { cx: at[0], cy: -at[1], r: radius, fill: INK, stroke: "#fff", "stroke-width": radius / 9, class: "stop" }),
    shape("text", {
      transform: `translate(${inPicture(at)}) scale(${size / 12})`, y: 4.3, "font-size": 12, "font-weight": 700,
      "text-anchor": "middle", fill: "#fff", class: "stop-number",
    }, number),
  );
}
