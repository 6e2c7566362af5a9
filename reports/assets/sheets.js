// A route's pick sheet: on the screen, and cut into pages for print.

const MM = 96 / 25.4; // In pixels.
const BAR = 0.254, SQUARE = 0.508, QUIET = 10; // A module of each kind of barcode in mm, and the modules kept clear.
const LEAST_MAP = 70 * MM, AMPLE_MAP = 95 * MM, MOST_MAP = 120 * MM, CAPTION = 9 * MM; // A printed map's height includes its caption.
const barcodes = new Map(data.barcodes);

function barcode(text) {
  const rows = barcodes.get(text);
  if (!rows) return "";
  const linear = rows.length === 1, margin = linear ? QUIET : 3;
  const [width, height] = [rows[0].length + 2 * margin, linear ? 1 : rows.length + 2 * margin];
  const runs = rows.flatMap((row, y) => [...row.matchAll(/1+/g)].map(
    (run) => `M${run.index + margin} ${linear ? 0 : y + margin}h${run[0].length}v1h-${run[0].length}z`));
  const svg = shape("svg", {
    class: linear ? "barcode bars" : "barcode", viewBox: `0 0 ${width} ${height}`, preserveAspectRatio: "none", "aria-hidden": true,
    width: `${width * (linear ? BAR : SQUARE)}mm`, height: `${linear ? 8 : height * SQUARE}mm`,
  });
  svg.append(shape("path", { d: runs.join("") }));
  return svg;
}

function figure(route, title, walk, stops, space) {
  const label = `${title}: ${length(walk.distance)}`;
  const map = drawMap(data.floors[route.floor], walk.path, stops, label, space, byId("zoom").checked);
  const key = [element("span", "key"), "picking", element("span", "key home"), "after the last pick"];
  return element("figure", "", element("div", "map", map), element("figcaption", "", element("b", "", label), ...key));
}

const ownFigure = (route, space) => figure(route, route.optimal ? "Proven shortest" : "This route", route, stopsOf(route), space);
const toteLabel = (tote) => element("span", "tote-label", `Tote ${tote}`);

function facts(route) {
  const amounts = ["weight", "volume"].filter((name) => route.load?.[name]).map((name) => `${name} ${whole(route.load[name])}`);
  const parts = [...(route.load ? [counted(route.load.orders, "order")] : []), counted(route.stops.length, "pick"), ...amounts];
  const turn = route.picker ? ` ${route.picker}, from ${route.begins} to ${route.ends.slice(-8)}.` :
    route.unassigned ? " No picker has the time for this." : "";
  return `${route.wave ? `Wave ${route.wave}. ` : ""}${[...parts, ...(route.duration ? [route.duration] : [])].join(", ")}.${turn}`;
}

const rushMark = () => element("b", "rush", "RUSH");
const sheetTitle = (route) => element("h3", "", unbroken(route.name),
  ...(route.picker || route.unassigned ? [" ", element("span", "picker id", route.picker ?? "Unassigned")] : []),
  ...(route.rush.length ? [" ", rushMark()] : []));
const toteKey = (route) => route.totes.map((order, i) => element("li", "", toteLabel(i + 1), " ", unbroken(order),
  ...(route.rush.includes(order) ? [" ", rushMark()] : [])));

// The day of the picking where the plan has one, or else the day on which it was made; and the earliest cut-off.
const deadline = (route) => [...(route.cutOff ? [element("b", "cut-off id", `Cut-off ${route.cutOff}`), " "] : []),
  element("span", "date id", route.day ? `For ${route.day}` : `Planned ${data.plannedOn}`)];

function lines(route, printed) {
  const stops = stopsOf(route), numbers = stopNumbers(stops);
  const item = (stop) => (stop.item || stop.description || stop.lot) && element("span", "",
    element("b", "", stop.item), " ", ...(stop.lot ? [element("span", "lot", `Lot ${stop.lot}`), " "] : []),
    element("span", "description", stop.description));
  return table([
    ["Stop", "number quiet", (_, i) => numbers[i]],
    ["Rank", "rank", (stop) => stop.rank],
    ["Location", "location", (stop) => element("span", "", stop.location)],
    ["Scan", "scan", (stop) => printed && barcode(stop.code)],
    ["Take", "number quantity", (stop) => stop.quantity && `${stop.quantity} \u00d7`],
    ["Item", "item", item],
    ["Put in", "tote", (stop) => stop.tote && toteLabel(stop.tote)],
    printed ? ["Done", "tick", () => ""] : [data.lineHeader, "number quiet line", (stop) => stop.line],
  ], stops);
}

function screenSheet(route, compared, width) {
  const { today } = route, wide = width > 800, both = compared && today;
  const space = { width: wide ? (both ? 0.48 : 0.52) * width : width, height: 0.8 * Math.max(innerHeight, 600), scrolls: true };
  const saving = today ? ` against ${length(today.distance)} ${today.way}: a saving of ${percent(saved(route.distance, today.distance))}` : "";
  const maps = element("div", "maps", ownFigure(route, space));
  if (both) {
    const stops = stopsOf(route);
    maps.append(figure(route, `The same picks ${today.way}`, today, today.order.map((i) => stops[i]), space));
  }
  const header = element("header", "", sheetTitle(route),
    element("p", "", ...deadline(route), " ", linkTo("Pick this route", { route: route.name })),
    element("p", "", `${facts(route)} Distance ${length(route.distance)}${saving}.`), element("ul", "totes", ...toteKey(route)));
  return element("article", both ? "sheet compared" : "sheet", header, maps, lines(route, false));
}

function newPage(route, className) {
  const number = element("b", "page-number", "Page 00 of 00");
  const title = element("div", "", sheetTitle(route), element("p", "", ...deadline(route), " ", number));
  return element("article", className, element("header", "", title, barcode(route.name), element("p", "facts", facts(route))));
}

// The totes' orders, with as many to a row as fit whole.
function toteRows(route) {
  const millimetres = (order) => 14 + 1.8 * order.length + (route.rush.includes(order) ? 10 : 0);
  const widest = route.totes.reduce((most, order) => Math.max(most, millimetres(order)), 0);
  const columns = Math.max(1, Math.min(6, Math.floor(184 / widest)));
  const key = toteKey(route), rows = [];
  while (key.length) rows.push(element("ul", "totes", ...key.splice(0, columns)));
  for (const row of rows) row.style.gridTemplateColumns = `repeat(${columns}, minmax(0, 1fr))`;
  return rows;
}

// All are measured in one go, since each measurement after a change lays the page out anew.
function measure(drafts, className) {
  const height = (node) => node.getBoundingClientRect().height;
  for (const draft of drafts) draft.page.className = className;
  for (const draft of drafts) {
    draft.free = height(draft.page) - height(draft.page.firstChild) - 2;
    draft.heights = new Map([...draft.blocks, draft.list.tHead, ...draft.rows].map((node) => [node, height(node)]));
    draft.widths = [...draft.list.tHead.rows[0].cells].map((cell) => cell.getBoundingClientRect().width);
    draft.spare = [...draft.heights.values()].reduce((left, each) => left - each, draft.free);
  }
  return drafts;
}

// Browsers cannot number the pages of each cart, so the sheets are laid out at their printed width and cut here.
// Rows are set closer where the map would lack room. Descriptions are cut short only where that brings a sheet to one page.
function printedPages(routes, holder) {
  const drafts = routes.map((route) => {
    const page = newPage(route, "page"), blocks = toteRows(route), list = lines(route, true);
    page.append(...blocks, list);
    return { route, page, blocks, list, rows: [...list.tBodies[0].rows] };
  });
  holder.replaceChildren(...drafts.map((draft) => draft.page));
  const crowded = measure(drafts, "page").filter((draft) => draft.spare < AMPLE_MAP);
  const overfull = measure(crowded, "page dense").filter((draft) => draft.spare < 0);
  measure(measure(overfull, "page dense clipped").filter((draft) => draft.spare < 0), "page dense");
  const pages = drafts.flatMap(cut);
  holder.replaceChildren();
  return pages;
}

function cut({ route, page: draft, blocks, list, rows, free, heights, widths }) {
  const pages = [];
  let left = -1, body = null;
  const makeRoom = (needed) => {
    if (needed <= left) return;
    pages.push(newPage(route, draft.className));
    [left, body] = [free, null];
  };
  for (const block of blocks) {
    makeRoom(heights.get(block));
    pages.at(-1).append(block);
    left -= heights.get(block);
  }
  [...list.tHead.rows[0].cells].forEach((cell, i) => { cell.style.width = `${widths[i]}px`; });
  for (const row of rows) {
    makeRoom(heights.get(row) + (body ? 0 : heights.get(list.tHead)));
    if (!body) {
      body = element("tbody", "");
      pages.at(-1).append(element("table", "cut", list.tHead.cloneNode(true), body));
      left -= heights.get(list.tHead);
    }
    body.append(row);
    left -= heights.get(row);
  }
  if (left >= LEAST_MAP || byId("always-map").checked) {
    makeRoom(LEAST_MAP);
    pages.at(-1).append(ownFigure(route, { width: 182 * MM, height: Math.min(left, MOST_MAP) - CAPTION }));
  }
  pages.forEach((page, i) => { page.querySelector(".page-number").textContent = `Page ${i + 1} of ${pages.length}`; });
  return pages;
}
