// The page. Users' text enters it only through text nodes.

const MOST_OPTIONS = 300;
const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);

const whole = new Intl.NumberFormat("en").format;
const length = new Intl.NumberFormat("en", { minimumFractionDigits: 1, maximumFractionDigits: 1 }).format;
const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
const saved = (distance, before) => (before ? 1 - distance / before : 0);
const percent = (share) => `${(Math.abs(share) < 5e-4 ? 0 : 100 * share).toFixed(1)}%`;

function element(name, className, ...children) {
  const node = document.createElement(name);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

// Each column is [header, class, its cell for a row]. A column with nothing in it is left out.
function table(columns, rows) {
  const shown = columns.filter(([, className, cell]) => className === "tick" || rows.some((row, i) => cell(row, i)));
  const body = element("tbody", "");
  rows.forEach((row, i) => body.append(element("tr", "", ...shown.map(([, c, cell]) => element("td", c, cell(row, i) ?? "")))));
  const head = element("tr", "", ...shown.map(([header, className]) => element("th", className, header)));
  return element("table", "", element("thead", "", head), body);
}

function showTotals() {
  const [[todayName, today]] = data.totals, ours = data.totals.at(-1)[1];
  const longest = Math.max(...data.totals.map(([, distance]) => distance));
  const share = saved(ours, today);
  byId("headline").textContent = !data.routeCount ? "Nothing could be routed"
    : data.totals.length < 2 ? "Picking routes"
    : `${percent(Math.abs(share))} ${share < 0 ? "more" : "less"} walking than picking ${todayName.toLowerCase()}`;
  byId("counts").textContent =
    `${counted(data.routeCount, data.batched ? "cart" : "route")} and ${counted(data.pickCount, "pick")}; ` +
    `${counted(data.provenCount, "route")} proven shortest. `;
  if (data.faultCount) {
    byId("counts").append(Object.assign(element("a", "", `${counted(data.faultCount, "line")} not routed`), { href: "#faults" }), ".");
  }
  data.totals.forEach(([name, distance], i) => {
    const bar = element("div", "");
    bar.style.width = `${100 * distance / (longest || 1)}%`;
    byId("totals").tBodies[0].append(element("tr", "",
      element("td", "", name), element("td", "bar", bar), element("td", "number", length(distance)),
      element("td", "number", i < data.totals.length - 1 ? percent(saved(ours, distance)) : "")));
  });
}

function showFaults() {
  byId("faults").hidden = !data.faultCount;
  const cut = data.faultCount > data.faults.length ? `, of which the first ${whole(data.faults.length)} are shown` : "";
  byId("faults-title").textContent = `${counted(data.faultCount, "line")} not routed${cut}`;
  const columns = [[data.lineHeader, "", (row) => row[1]], ["Order", "", (row) => row[0]], ["Reason", "", (row) => row[2]]];
  byId("faults").lastElementChild.append(table(columns, data.faults));
}

function figure(route, title, walk, stops) {
  const label = `${title}: ${length(walk.distance)}`;
  const map = drawMap(data.floors[route.floor], walk.path, stops, label, byId("zoom").checked);
  const key = [element("span", "key"), "picking", element("span", "key home"), "after the last pick"];
  return element("figure", "", map, element("figcaption", "", element("b", "", label), ...key));
}

function sheet(route, compared) {
  const amounts = ["weight", "volume"].filter((name) => route.load?.[name]).map((name) => `${name} ${whole(route.load[name])}, `);
  const load = route.load ? `${counted(route.load.orders, "order")}, ${amounts.join("")}` : "";
  const facts = `${load}${counted(route.stops.length, "pick")}. Distance ${length(route.distance)} against ` +
    `${length(route.today.distance)} as listed: a saving of ${percent(saved(route.distance, route.today.distance))}.`;
  const maps = element("div", "maps", figure(route, route.optimal ? "Proven shortest" : "This route", route, route.stops));
  if (compared) maps.append(figure(route, "Today, as listed", route.today, route.today.order.map((i) => route.stops[i])));
  const numbers = stopNumbers(route.stops);
  const lines = table([
    ["Stop", "number", (_, i) => numbers[i]],
    ["Location", "location", (stop) => stop[2]],
    ["Item", "", (stop) => stop[3]],
    ["Qty", "number", (stop) => stop[4]],
    ["Tote", "number tote", (stop) => stop[7]],
    ["Order", "", (stop) => stop[6]],
    [data.lineHeader, "number quiet", (stop) => stop[5]],
    ["Done", "tick", () => ""],
  ], route.stops);
  const header = element("header", "", element("h3", "", route.name), element("p", "", facts));
  return element("article", compared ? "sheet compared" : "sheet", header, maps, lines);
}

const ORDERINGS = {
  file: () => 0,
  saving: (a, b) => (b.today.distance - b.distance) - (a.today.distance - a.distance),
  distance: (a, b) => b.distance - a.distance,
};
let listed = [], chosen = 0, toPrint = null;

function list() {
  const wanted = byId("find").value.trim().toLowerCase();
  const words = (route) => (route.words ??= [route.name, ...route.stops.flatMap((stop) => stop.slice(2))].join("\n").toLowerCase());
  const isNamed = (route) => route.name.toLowerCase() === wanted;
  listed = data.routes.filter((route) => !wanted || words(route).includes(wanted));
  listed.sort((a, b) => isNamed(b) - isNamed(a) || ORDERINGS[byId("sort").value](a, b));
  byId("print-all").textContent = `Print ${counted(listed.length, "sheet")}`;
  byId("print-all").hidden = listed.length < 2;
  choose(0);
}

// The menu holds only the routes around the chosen one, which keeps it quick however many there are.
function choose(index) {
  chosen = Math.max(0, Math.min(index, listed.length - 1));
  const first = Math.max(0, Math.min(chosen - MOST_OPTIONS / 2, listed.length - MOST_OPTIONS));
  byId("route").replaceChildren(...listed.slice(first, first + MOST_OPTIONS).map((route, i) => new Option(
    `${route.name} (${counted(route.stops.length, "pick")}, saves ${percent(saved(route.distance, route.today.distance))})`,
    first + i, false, first + i === chosen)));
  const cut = data.routes.length < data.routeCount ? ` Only the first ${whole(data.routes.length)} are in this report.` : "";
  byId("found").textContent = (listed.length ? `Route ${whole(chosen + 1)} of ${whole(listed.length)}.` : "No route matches.") + cut;
  byId("chosen").replaceChildren(...(listed.length ? [sheet(listed[chosen], byId("compare").checked)] : []));
}

byId("find").addEventListener("input", list);
byId("sort").addEventListener("change", list);
byId("route").addEventListener("change", (event) => choose(Number(event.target.value)));
byId("previous").addEventListener("click", () => choose(chosen - 1));
byId("next").addEventListener("click", () => choose(chosen + 1));
for (const id of ["compare", "zoom"]) byId(id).addEventListener("change", () => choose(chosen));
byId("print-one").addEventListener("click", () => { toPrint = null; window.print(); });
byId("print-all").addEventListener("click", () => { toPrint = listed; window.print(); });
window.addEventListener("beforeprint", () => {
  byId("sheets").replaceChildren(...(toPrint ?? listed.slice(chosen, chosen + 1)).map((route) => sheet(route, false)));
});
window.addEventListener("afterprint", () => { toPrint = null; });

showTotals();
showFaults();
byId("routes").hidden = !data.routes.length;
list();
