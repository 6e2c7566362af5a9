// The plan against the clock: what is late, and a row of routes for each picker.

const TICK_SECONDS = [10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14400, 21600, 43200, 86400, 604800];
const UNIX_FROM = 1e8, FIRST_DATE = -62135596800, LAST_DATE = 253402300799; // The years 1 to 9999.

function clockText(seconds, step) {
  const twoDigits = (number) => String(Math.floor(number)).padStart(2, "0");
  const hasDate = Math.abs(seconds) > UNIX_FROM && seconds >= FIRST_DATE && seconds <= LAST_DATE;
  if (hasDate) return new Date(1000 * seconds).toISOString().replace("T", " ").slice(step < 43200 ? 11 : 5, step < 60 ? 19 : 16);
  const size = Math.abs(seconds);
  return `${seconds < 0 ? "-" : ""}${twoDigits(size / 3600)}:${twoDigits(size / 60 % 60)}${step < 60 ? `:${twoDigits(size % 60)}` : ""}`;
}

function drawPlan(plan, onChoose) {
  const finish = Math.max(plan.ends, plan.begins + 1);
  // A cut-off that is far off would squeeze the routes into a corner.
  const near = plan.cutOffs.filter((due) => due >= plan.begins && due <= finish + 2 * (finish - plan.begins));
  const shiftEnds = plan.hours.map(([, until]) => until).filter((until) => until !== null && until <= finish + (finish - plan.begins) / 2);
  const length = 1.02 * (Math.max(finish, ...near, ...shiftEnds) - plan.begins), last = plan.begins + length;
  const placed = (node, from, until) => {
    node.style.left = `${100 * (from - plan.begins) / length}%`;
    if (until !== undefined) node.style.width = `${100 * (until - from) / length}%`;
    return node;
  };
  const rows = plan.pickers.map(() => element("div", "track"));
  for (const [row, begins, ends, name, short, isLate] of plan.bars) {
    const bar = element("button", isLate ? "route late" : "route", short.replace("cart-", ""));
    bar.title = `${name}: ${clockText(begins, 1)} to ${clockText(ends, 1)}${isLate ? ", late" : ""}`;
    bar.setAttribute("aria-label", bar.title);
    bar.addEventListener("click", () => onChoose(name));
    rows[row].append(placed(bar, begins, Math.min(ends, last)));
  }
  const drawn = new Set();
  plan.hours.forEach(([free, until, breaks], row) => {
    const away = [["off", `Free from ${clockText(free, 60)}`, plan.begins, free], ["off", `Leaves at ${clockText(until, 60)}`, until ?? last, last],
      ...breaks.map(([from, to]) => ["break", `Break, ${clockText(from, 60)} to ${clockText(to, 60)}`, from, to])];
    for (const [kind, title, from, to] of away) {
      if (Math.min(to, last) <= Math.max(from, plan.begins)) continue;
      rows[row].append(placed(Object.assign(element("div", kind), { title }), Math.max(from, plan.begins), Math.min(to, last)));
      drawn.add(kind);
    }
  });
  const step = TICK_SECONDS.find((each) => length / each < (innerWidth < 700 ? 4 : 9)) ?? length;
  const [above, below] = [element("div", "track scale"), element("div", "track scale")];
  for (let at = Math.ceil(plan.begins / step) * step; at < plan.begins + length; at += step) {
    below.append(placed(element("span", "", clockText(at, step)), at));
  }
  const lines = element("div", "cut-offs", ...near.map((due) => placed(element("div", ""), due)));
  let labelled = -Infinity;
  for (const due of near) {
    if (due - labelled < length * (innerWidth < 700 ? 0.25 : 0.08)) continue;
    above.append(placed(element("span", "due", clockText(due, Math.min(step, 60))), labelled = due));
  }
  const chart = element("div", "timeline", element("div", "name", near.length ? "Cut-offs" : ""), above,
    ...rows.flatMap((row, i) => [element("div", "name", plan.pickers[i]), row]), element("div", ""), below, lines);
  const [hidden, cut] = [plan.cutOffs.length - near.length, plan.routeCount - plan.bars.length];
  const notes = [plan.needed, plan.bars.some((bar) => bar[5]) && "Striped routes carry an order that is late.",
    drawn.has("break") && "Yellow is a break; a route that it crosses pauses.", drawn.has("off") && "Hatched is before a picker is free, or after the shift.",
    hidden && `Not drawn: ${counted(hidden, "cut-off")} outside these hours.`, cut && `Not drawn: ${counted(cut, "other route")}.`];
  return [chart, element("p", "", notes.filter(Boolean).join(" "))];
}

function showPlans(onChoose) {
  byId("plan").hidden = !data.plans.length;
  if (!data.plans.length) return;
  byId("plan-title").textContent = data.verdict;
  byId("unassigned").hidden = !data.unassignedCount;
  byId("unassigned").append(table([["Unassigned order", "whole", (row) => row[0]], ["Wave", "", (row) => row[1]], ["Due", "whole", (row) => row[2]],
    ["Cart", "whole", (row) => row[3]]], data.unassigned));
  byId("late").hidden = !data.lateCount;
  byId("late").ariaLabel = `The ${whole(data.late.length)} latest of ${counted(data.lateCount, "late order")}`;
  byId("late").append(table([["Late order", "whole", (row) => row[0]], ["Wave", "", (row) => row[1]], ["Due", "whole", (row) => row[2]],
    ["Late by", "number", (row) => row[3]]], data.late));
  byId("plan-wave").append(...data.plans.map((plan, i) => new Option(plan.name, i)));
  byId("plan-wave").parentElement.parentElement.hidden = data.plans.length < 2;
  const draw = () => byId("timeline").replaceChildren(...drawPlan(data.plans[byId("plan-wave").value], onChoose));
  byId("plan-wave").addEventListener("change", draw);
  draw();
}
