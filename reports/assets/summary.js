// The top of the page: the saving, against each way of picking and in each wave; and the rows that were left out.

const MOST_WAVES = 2000;

function bar(share) {
  const node = element("div", "");
  node.style.width = `${100 * share}%`;
  return node;
}

function showSaving() {
  byId("headline").textContent = !data.routeCount ? "Nothing could be routed" : data.headline ?? "Picking routes";
  byId("counts").textContent =
    `${counted(data.routeCount, data.batched ? "cart" : "route")} and ${counted(data.pickCount, "pick")}; ` +
    `${counted(data.provenCount, "route")} proven shortest. `;
  if (data.faultCount) {
    byId("counts").append(Object.assign(element("a", "", `${counted(data.faultCount, "line")} not routed`), { href: "#faults" }), ".");
  }
  if (data.shortCount) {
    byId("counts").append(" ", Object.assign(element("a", "", `${counted(data.shortCount, "line")} short`), { href: "#short" }), ".");
  }

  const ours = data.totals.at(-1)[1], longest = Math.max(...data.totals.map(([, distance]) => distance)) || 1;
  byId("totals").append(table([
    ["Way of picking", "", ([name]) => name],
    ["", "bar", ([, distance]) => bar(distance / longest)],
    ["Distance", "number", ([, distance]) => length(distance)],
    ["Our saving", "number", ([, distance], i) => i < data.totals.length - 1 && percent(saved(ours, distance))],
  ], data.totals));
}

function showWaves() {
  byId("waves").hidden = data.waves.length < 2;
  const cut = data.waves.length > MOST_WAVES ? `, for the first ${whole(MOST_WAVES)}` : "";
  byId("waves-title").textContent = `The saving in each of ${counted(data.waves.length, "wave")}${cut}`;
  byId("waves").lastElementChild.append(table([
    ["Wave", "", ([name]) => name],
    ["Today", "number", ([, today]) => length(today)],
    ["pickroute", "number", ([, , ours]) => length(ours)],
    ["Saving", "number", ([, today, ours]) => percent(saved(ours, today))],
    ["", "bar", ([, today, ours]) => bar(Math.max(saved(ours, today), 0))],
  ], data.waves.slice(0, MOST_WAVES)));
}

// Each row begins with its order and its line. `count` may be more than the rows that the report holds.
function showLines(id, what, count, rows, ...columns) {
  byId(id).hidden = !count;
  const cut = count > rows.length ? `, of which the first ${whole(rows.length)} are shown` : "";
  byId(`${id}-title`).textContent = `${counted(count, "line")} ${what}${cut}`;
  byId(id).lastElementChild.append(table([[data.lineHeader, "", (row) => row[1]], ["Order", "whole", (row) => row[0]], ...columns], rows));
}

function showLeftOut() {
  showLines("short", "short of stock", data.shortCount, data.short, ["Item", "", (row) => row[2]], ["Missing", "number", (row) => whole(row[3])]);
  showLines("faults", "not routed", data.faultCount, data.faults, ["Reason", "", (row) => row[2]]);
  byId("causes").hidden = !data.causes.length;
  byId("causes").append(table([["Rows", "number", ([count]) => whole(count)], ["Cause, by an example", "", ([, text]) => text]], data.causes));
}
