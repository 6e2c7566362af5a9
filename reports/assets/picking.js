// The view that a picker's link opens: the next pick in large type, and a box to tick for each.

const linkTo = (text, place) => Object.assign(element("a", "", text), { href: `#${new URLSearchParams(place)}` });
const plainName = (name) => name.toLowerCase().replace(/[\s_-]+/g, " ").trim();
const inTurn = (a, b) => (a.begins ?? "").localeCompare(b.begins ?? "", undefined, { numeric: true });
const pickers = [...new Set([...data.plans.flatMap((plan) => plan.pickers), ...data.routes.flatMap((route) => route.picker ?? [])])];

// "picker 2" is picker-2, unless someone has just that name.
const pickerCalled = (name) => pickers.find((each) => each === name) ?? pickers.find((each) => plainName(each) === plainName(name));

// A browser may give all local files one store, so the key holds the plan's digest.
const ticksKey = (route) => `pickroute:${data.digest}:${data.routes.indexOf(route)}`;
const unsaved = new Map(); // Ticks that the browser refused to store.
let beingPicked = null;

// The indexes of a route's picks that are done, in the order in which they were ticked.
function ticksOf(route) {
  try {
    return unsaved.get(route) ?? [...new Set(JSON.parse(localStorage.getItem(ticksKey(route))))].filter((i) => route.stops[i]);
  } catch {
    return [];
  }
}

function saveTicks(route, ticks) {
  try {
    localStorage.setItem(ticksKey(route), JSON.stringify(ticks));
    unsaved.delete(route);
  } catch {
    unsaved.set(route, ticks);
  }
}

const isDone = (route) => ticksOf(route).length === route.stops.length;
const routeInHand = (routes) => routes.findLast((route) => ticksOf(route).length && !isDone(route)) ??
  routes.find((route) => !isDone(route)) ?? routes.at(-1);

// The first open pick after `last`. Those that were skipped come round again at the end.
function nextPick(route, ticks, last) {
  const done = new Set(ticks), open = [...route.stops.keys()].filter((i) => !done.has(i));
  return open.find((i) => i > last) ?? open[0];
}

function pickDetails(stop) {
  return [
    element("b", "bin", stop.location),
    element("span", "take", stop.quantity && `${stop.quantity} \u00d7 `, unbroken(stop.item)),
    element("span", "about", [stop.description, stop.lot && `Lot ${stop.lot}`].filter(Boolean).join(". ")),
    ...(stop.tote ? [element("span", "into", toteLabel(stop.tote), " ", unbroken(stop.order))] : []),
  ];
}

function pickingView(route, routes, picker) {
  const stops = stopsOf(route), linkToRoute = (text, each) => linkTo(text, { picker, route: each.name });
  const button = (text, className, onclick) => Object.assign(element("button", className, text), { type: "button", onclick });
  const boxes = stops.map((_, i) => Object.assign(element("input", ""), { type: "checkbox", onchange: () => tick(i, boxes[i].checked) }));
  const card = Object.assign(element("div", "next-pick"), { ariaLive: "polite" });
  const progress = Object.assign(element("progress", ""), { max: stops.length, ariaLabel: "Picked" }), count = element("p", "count");
  const picked = button("Picked", "picked", () => tick(next, true));
  const skip = button("Skip", "", () => show(next)), undo = button("Undo", "", () => tick(ticksOf(route).at(-1), false));
  const warning = element("p", "warning", "This browser does not store the ticks. A reload will lose them.");
  let next;

  function tick(index, isPicked) {
    saveTicks(route, [...ticksOf(route).filter((i) => i !== index), ...(isPicked ? [index] : [])]);
    show(isPicked ? index : index - 1);
  }

  function show(last) {
    const ticks = ticksOf(route), done = new Set(ticks);
    next = nextPick(route, ticks, last);
    boxes.forEach((box, i) => {
      box.checked = done.has(i);
      box.closest("li").ariaCurrent = i === next ? "step" : null;
    });
    progress.value = ticks.length;
    count.textContent = `${whole(ticks.length)} of ${whole(stops.length)} picked`;
    [picked.disabled, skip.disabled, undo.disabled] = [next === undefined, stops.length - ticks.length < 2, !ticks.length];
    warning.hidden = !unsaved.size;
    if (next !== undefined) return card.replaceChildren(...pickDetails(stops[next]));
    const turn = routes.indexOf(route), following = [...routes.slice(turn), ...routes.slice(0, turn)].find((each) => !isDone(each));
    card.replaceChildren(element("b", "bin", "All picked"), following ? linkToRoute(`Next: ${following.name}`, following) : "");
  }

  const others = routes.map((each) => (each === route ? element("b", "", each.name) : linkToRoute(each.name, each)));
  const view = [
    sheetTitle(route), element("p", "", ...deadline(route)), card, picked, element("div", "steps", undo, count, skip), progress, warning,
    element("ol", "picks", ...stops.map((stop, i) => element("li", "", element("label", "", boxes[i], element("span", "", ...pickDetails(stop)))))),
    element("p", "", facts(route)), ownFigure(route, { width: byId("picking").clientWidth - 32, height: 520, scrolls: true }),
    routes.length > 1 ? element("nav", "links", `Routes of ${picker}:`, ...others) : "",
  ];
  show(ticksOf(route).at(-1) ?? -1);
  return view;
}

// The address ends in #picker=NAME, in #route=NAME, or in both.
function followLink() {
  const place = new URLSearchParams(location.hash.slice(1)), wasPicking = !byId("picking").hidden;
  const isPicking = place.has("picker") || place.has("route");
  byId("picking").hidden = !isPicking;
  document.body.classList.toggle("picking", isPicking);
  history.scrollRestoration = isPicking ? "manual" : "auto";
  beingPicked = null;
  if (!isPicking) {
    byId("picking").replaceChildren();
    if (wasPicking) {
      window.dispatchEvent(new Event("resize")); // Maps that were drawn while hidden had no width.
      byId("routes").scrollIntoView();
    }
    return;
  }
  const picker = pickerCalled(place.get("picker") ?? ""), isNamed = (route) => route.name === place.get("route");
  const routes = data.routes.filter(place.has("picker") ? (route) => picker && route.picker === picker : isNamed).sort(inTurn);
  beingPicked = routes.find(isNamed) ?? routeInHand(routes);
  const missing = () => [
    element("h3", "", `This report has no route for ${place.get("picker") ?? place.get("route")}.`), pickerLinks()];
  byId("picking").replaceChildren(...(beingPicked ? pickingView(beingPicked, routes, picker ?? "") : missing()),
    data.routes.length < data.routeCount ? element("p", "warning", `Only the first ${whole(data.routes.length)} routes are in this report.`) : "",
    element("nav", "links", Object.assign(element("a", "", "The whole report"), { href: "#routes" })));
  scrollTo(0, 0);
}

function pickerLinks() {
  return pickers.length ? element("nav", "links", "Pick as", ...pickers.map((picker) => linkTo(picker, { picker }))) : "";
}

// On a phone, the way to the picks stands above the summary.
function showPickerLinks() {
  if (!data.routes.length) return;
  byId("picker-links").append(pickerLinks());
  const toRoutes = element("nav", "links", Object.assign(element("a", "", "Find a route to pick"), { href: "#routes" }));
  byId("to-picks").append(pickerLinks() || toRoutes);
}
