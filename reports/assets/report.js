// Finding, choosing and printing routes.

const MOST_OPTIONS = 300;
const gain = (route) => (route.today ? route.today.distance - route.distance : 0);
const ORDERINGS = {
  file: () => 0,
  picker: (a, b) => a.unassigned - b.unassigned || (a.picker ?? "").localeCompare(b.picker ?? "", undefined, { numeric: true }) ||
    (a.begins ?? "").localeCompare(b.begins ?? ""),
  saving: (a, b) => gain(b) - gain(a),
  distance: (a, b) => b.distance - a.distance,
};
let listed = [], chosen = 0, drawnWidth = 0, toPrint = null;

function list() {
  const wanted = byId("find").value.trim().toLowerCase();
  const words = (route) => (route.words ??= [route.name, route.wave, route.rush.length ? "rush" : "", route.unassigned ? "unassigned" : route.picker, ...route.stops.flatMap((stop) => stop.slice(4))].join("\n").toLowerCase());
  const isNamed = (route) => route.name.toLowerCase() === wanted;
  const picker = pickerCalled(byId("find").value.trim()), isPicker = picker && !data.routes.some(isNamed); // Ana's sheets, and no bananas.
  const ofPicker = isPicker ? data.routes.filter((route) => route.picker === picker).sort(inTurn) : [];
  listed = ofPicker.length ? ofPicker : data.routes.filter((route) => !wanted || words(route).includes(wanted));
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
    `${route.name} (${counted(route.stops.length, "pick")}${route.today ? `, saves ${percent(gain(route) / (route.today.distance || 1))}` : ""})`,
    first + i, false, first + i === chosen)));
  const cut = data.routes.length < data.routeCount ? ` Only the first ${whole(data.routes.length)} are in this report.` : "";
  byId("found").textContent = (listed.length ? `Route ${whole(chosen + 1)} of ${whole(listed.length)}.` : "No route matches.") + cut;
  drawnWidth = byId("chosen").clientWidth;
  byId("chosen").replaceChildren(...(listed.length ? [screenSheet(listed[chosen], byId("compare").checked, drawnWidth)] : []));
}

byId("find").addEventListener("input", list);
byId("sort").addEventListener("change", list);
byId("route").addEventListener("change", (event) => choose(Number(event.target.value)));
byId("previous").addEventListener("click", () => choose(chosen - 1));
byId("next").addEventListener("click", () => choose(chosen + 1));
for (const id of ["compare", "zoom"]) byId(id).addEventListener("change", () => choose(chosen));
window.addEventListener("resize", () => toPrint || byId("chosen").clientWidth === drawnWidth || choose(chosen));

// The browser's own print command takes what is on the screen: the summary and the chosen sheet.
const theChosen = () => listed.slice(chosen, chosen + 1);
const PRINTS = {
  "print-summary": () => ({ summary: true, routes: [] }),
  "print-one": () => ({ summary: false, routes: theChosen() }),
  "print-all": () => ({ summary: false, routes: listed }),
};
for (const [id, what] of Object.entries(PRINTS)) byId(id).addEventListener("click", () => { toPrint = what(); window.print(); });
window.addEventListener("beforeprint", () => {
  toPrint ??= beingPicked ? { summary: false, routes: [beingPicked] } : { summary: true, routes: theChosen() };
  document.body.classList.toggle("sheets-only", !toPrint.summary);
  for (const page of printedPages(toPrint.routes, byId("sheets"))) byId("sheets").append(page);
});
window.addEventListener("afterprint", () => {
  toPrint = null;
  byId("sheets").replaceChildren();
});

if (!data.plans.length) byId("sort").querySelector("[value=picker]").remove();
showSaving();
showPlans((name) => {
  byId("find").value = name;
  list();
  byId("routes").scrollIntoView();
});
showWaves();
showLeftOut();
byId("routes").hidden = !data.routes.length;
list();
showPickerLinks();
followLink();
window.addEventListener("hashchange", followLink);
