// Step 2: the tables, their first rows, and a role to choose for each column.

import { ask, attempt, byId, element, onFiles, upload } from "./server.js";

const NOT_READ = "none";
const TITLES = { lines: "order lines", stock: "stock", crew: "the crew" };
const slots = () => document.querySelectorAll("[data-slot]");

export function setUpTables(changed) {
  for (const box of slots()) {
    const { slot } = box.dataset;
    const change = (send) => attempt("tables-error", async () => changed(await send(), slot));
    const remove = element("button", { type: "button" }, "Remove");
    remove.addEventListener("click", () => change(() => ask("DELETE", `tables/${slot}`)));
    box.append(element("p", { className: "given", hidden: true }, element("b"), remove));
    onFiles(box.querySelector("label"), ([file, ...more]) =>
      change(() => {
        if (more.length) throw new Error("Drop one file in each box.");
        return upload(`tables/${slot}`, file);
      }),
    );
  }
}

export function showNames(tables) {
  for (const box of slots()) {
    box.querySelector(".given").hidden = !tables[box.dataset.slot];
    box.querySelector("b").textContent = tables[box.dataset.slot] ?? "";
  }
}

// `choose` gets the changes to the chosen headers, by role.
export function showPreview(tables, choose) {
  const focused = document.activeElement.id;
  byId("preview").replaceChildren(...tables.flatMap((table) => preview(table, choose)));
  if (focused) byId(focused)?.focus();
}

function preview(table, choose) {
  const className = (index) => (table.read.some((column) => column.index === index) ? "" : "unread");
  const heads = table.header.map((header, index) =>
    element("th", { scope: "col", className: className(index) }, header, ...roleChoice(table, index, choose)),
  );
  const rows = table.rows.map((row) =>
    element("tr", {}, ...row.map((cell, index) => element("td", { className: className(index) }, cell))),
  );
  const count = `${table.is_whole === false ? "judged by its first " : ""}${table.row_count.toLocaleString("en")} rows`;
  return [
    element("h3", {}, `${table.file} as ${TITLES[table.kind]}: ${count}`),
    element("p", { className: "quiet" }, "Each column shows how it is read. If that is wrong, choose another role."),
    element("p", { className: "error", role: "alert" }, ...(table.error ? [table.error] : [])),
    element("div", { className: "scrolls" }, element("table", {}, element("tr", {}, ...heads), ...rows)),
    element("ul", {}, ...table.notes.map((text) => element("li", {}, text))),
  ];
}

function roleChoice(table, index, choose) {
  const header = table.header[index];
  const own = table.roles.filter((role) => table.read.some((each) => each.index === index && each.role === role.name));
  const options = table.roles.map((role) => element("option", { value: role.key, title: role.meaning }, role.name));
  const select = element("select", { id: `role-${table.kind}-${index}`, ariaLabel: `Role of ${header}` });
  select.append(element("option", { value: "" }, "not read"), ...options);
  select.value = own[0]?.key ?? "";
  select.title = own[0]?.meaning ?? "";
  select.addEventListener("change", () => {
    const changes = Object.fromEntries(own.map((role) => [role.key, NOT_READ]));
    choose(select.value ? { ...changes, [select.value]: header } : changes);
  });
  const likely = table.unread.find((each) => each.index === index)?.roles ?? [];
  const others = own.slice(1).map((role) => role.name);
  const hint = others.length ? `also ${others.join(", ")}` : likely.length ? `perhaps ${likely.join(" or ")}` : "";
  return [select, element("small", {}, hint)];
}
