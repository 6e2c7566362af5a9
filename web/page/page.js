// The page as a whole. The server holds the files and the job; the choices are kept here, and survive a reload.

import { floorSettled, sendForm, setUpFloor, showFloor } from "./floor.js";
import { follow } from "./job.js";
import { ask, attempt, byId, fill, valuesOf } from "./server.js";
import { setUpTables, showNames, showPreview } from "./tables.js";

const KEPT = `pickroute ${location.pathname}`;
let state, columns = {}, previews = 0;

const chosenJob = () => document.querySelector("[name=job]:checked").value;
const choices = () => ({ job: chosenJob(), values: valuesOf(byId("values")), columns });
const keep = () => sessionStorage.setItem(KEPT, JSON.stringify({ ...choices(), floor: valuesOf(byId("floor-form")) }));

function adopt(given) {
  document.querySelector(`[name=job][value=${given.job}]`).checked = true;
  fill(byId("values"), given.values);
  columns = given.columns;
  if (given.floor) fill(byId("floor-form"), given.floor);
}

// Show the files that the server has, and only the fields that the chosen job takes.
function show(newState = state) {
  state = newState;
  const fields = state.fields[chosenJob()];
  for (const box of document.querySelectorAll("[data-field]")) box.hidden = !fields.includes(box.dataset.field);
  for (const field of byId("values").querySelectorAll("[name]")) {
    field.disabled = field.parentElement.hidden = !fields.includes(field.name);
  }
  byId("most-mb").textContent = state.most_mb;
  if (state.floor) showFloor(state.floor);
  showNames(state.tables);
  keep();
  preview();
}

async function preview() {
  const turn = ++previews;
  byId("preview").ariaBusy = "true";
  let tables = [];
  await attempt("tables-error", async () => {
    if (state.tables.export) ({ tables } = await ask("POST", "preview", choices()));
  });
  if (turn !== previews) return;
  if (tables) showPreview(tables, chooseRoles);
  byId("preview").ariaBusy = "false";
}

function chooseRoles(changes) {
  columns = { ...columns, ...changes };
  show();
}

// A new file has other headers, so the roles that were chosen for the earlier one are dropped.
function tableChanged(newState, slot) {
  const slotOf = (role) => (role.includes(".") ? role.split(".")[0] : "export");
  columns = Object.fromEntries(Object.entries(columns).filter(([role]) => slotOf(role) !== slot));
  show(newState);
}

async function tryExample() {
  await floorSettled();
  adopt(await ask("POST", `example/${chosenJob()}`));
  byId("floor-error").textContent = byId("job-error").textContent = "";
  show(await ask("GET", "state"));
  byId("run").focus({ preventScroll: true });
}

async function run() {
  await floorSettled();
  if (byId("floor-error").textContent) throw new Error("The floor in step 1 has an error. Mend that first.");
  await follow(await ask("POST", "job", choices()));
}

async function begin() {
  if (sessionStorage.getItem(KEPT)) adopt(JSON.parse(sessionStorage.getItem(KEPT)));
  setUpFloor(show);
  setUpTables(tableChanged);
  show(await ask("GET", "state"));
  if (!state.floor) sendForm(show);
  attempt("job-error", async () => follow(await ask("GET", "job")));
}

// A file that misses its box must not take the page's place.
for (const name of ["dragover", "drop"]) addEventListener(name, (event) => event.preventDefault());
for (const form of document.forms) form.addEventListener("submit", (event) => event.preventDefault());
for (const place of [byId("values"), document.querySelector(".jobs")]) place.addEventListener("change", () => show());
byId("values").addEventListener("submit", () => attempt("job-error", run));
byId("example").addEventListener("click", () => attempt("page-error", tryExample));
byId("cancel").addEventListener("click", () => attempt("job-error", () => ask("DELETE", "job")));
attempt("page-error", begin);
