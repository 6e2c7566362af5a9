// Talking to the server, and the few helpers that every step needs. Users' text is only ever set as text.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export async function ask(method, path, body) {
  const sent = body === undefined || body instanceof Blob ? body : JSON.stringify(body);
  const response = await fetch(path, { method, body: sent }).catch(() => {
    throw new Error("pickroute does not answer. If it was stopped, run `pickroute ui` again.");
  });
  const answer = await response.json().catch(() => ({ detail: response.statusText }));
  if (!response.ok) throw new Error(answer.detail);
  return answer;
}

export function upload(path, file, fields = {}) {
  const most = Number(byId("most-mb").textContent);
  if (file.size > most * 2 ** 20) throw new Error(`${file.name} is over ${most} MB. The command line has no such limit.`);
  return ask("PUT", `${path}?${new URLSearchParams({ ...fields, name: file.name })}`, file);
}

// Do some work, and show its failure in the given place.
export async function attempt(place, work) {
  byId(place).textContent = "";
  try {
    await work();
  } catch (error) {
    byId(place).textContent = error.message;
  }
}

// The fields of a form that are filled in.
export function valuesOf(form) {
  const valueOf = { checkbox: (field) => field.checked, number: (field) => field.valueAsNumber };
  const filled = [...form.elements].filter((field) => field.name && field.value.trim() !== "");
  return Object.fromEntries(filled.map((field) => [field.name, valueOf[field.type]?.(field) ?? field.value.trim()]));
}

export function fill(form, values) {
  for (const field of [...form.elements].filter((each) => each.name)) {
    if (field.type === "checkbox") field.checked = Boolean(values[field.name]);
    else field.value = values[field.name] ?? "";
  }
}

// Files may be dropped on the label, or chosen by its field.
export function onFiles(label, take) {
  const field = label.querySelector("input");
  field.addEventListener("change", () => {
    const files = [...field.files];
    field.value = "";
    if (files.length) take(files);
  });
  for (const name of ["dragover", "dragleave", "drop"]) {
    label.addEventListener(name, (event) => {
      event.preventDefault();
      label.classList.toggle("over", name === "dragover");
      if (name === "drop" && event.dataTransfer.files.length) take([...event.dataTransfer.files]);
    });
  }
}
