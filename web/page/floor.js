// Step 1: the floor, from the form or from dropped files.

import { ask, attempt, byId, onFiles, upload, valuesOf } from "./server.js";

const FORM = "the form";
const PAUSE_IN_TYPING = 250;
let latest = Promise.resolve();
let sendTyped; // Set while a change to the form waits for a pause in typing.

export function showFloor(floor) {
  byId("drawing").hidden = false;
  byId("drawing").src = `data:image/svg+xml,${encodeURIComponent(floor.drawing)}`;
  byId("floor-source").textContent = `This floor is used. It is from ${floor.source}.`;
  byId("floor-notes").textContent = floor.notes;
  byId("floor-details").open = floor.source === FORM;
}

// Changes are sent in turn, so that the last one stands.
function change(send, changed) {
  latest = latest.then(() => attempt("floor-error", async () => changed(await send())));
  return latest;
}

export function floorSettled() {
  sendTyped?.();
  return latest;
}

export function sendForm(changed) {
  return change(() => {
    const missing = byId("floor-form").querySelector(":invalid");
    if (missing) throw new Error(`Fill in "${missing.parentElement.textContent.trim()}".`);
    return ask("PUT", "floor/form", valuesOf(byId("floor-form")));
  }, changed);
}

async function sendFiles(files) {
  const layout = files.find((file) => /\.(toml|json)$/i.test(file.name));
  if (files.length > (layout ? 2 : 1)) throw new Error("Drop one file, or a layout with its table of locations.");
  const table = files.find((file) => file !== layout);
  if (layout && table) await upload("floor/locations", table);
  return upload("floor/file", layout ?? table, valuesOf(byId("import-form")));
}

export function setUpFloor(changed) {
  let timer;
  byId("floor-form").addEventListener("input", () => {
    clearTimeout(timer);
    sendTyped = () => {
      clearTimeout(timer);
      sendTyped = undefined;
      sendForm(changed);
    };
    timer = setTimeout(sendTyped, PAUSE_IN_TYPING);
  });
  onFiles(byId("floor-drop"), (files) => change(() => sendFiles(files), changed));
}
