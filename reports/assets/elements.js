// The report's data, and the pieces that all its parts use. Users' text enters the page only through text nodes.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);

const stopsOf = (route) => route.stops.map(([x, y, way, code, location, item, description, quantity, line, lot, order, tote, rank]) => (
  { at: [x, y], way, code, location, item, description, quantity, line, lot, order, tote, rank }));

const whole = new Intl.NumberFormat("en").format;
const decimal = new Intl.NumberFormat("en", { minimumFractionDigits: 1, maximumFractionDigits: 1 }).format;
const length = (distance) => `${decimal(distance)} ${data.unit}`.trim();
const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
const saved = (distance, before) => (before ? 1 - distance / before : 0);
const percent = (share) => `${(Math.abs(share) < 5e-4 ? 0 : 100 * share).toFixed(1)}%`;

function element(name, className, ...children) {
  const node = document.createElement(name);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

// An id moves to the next line whole. It breaks only if it is longer than a line.
const unbroken = (text) => element("span", "id", text);

function shape(name, attributes, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  node.textContent = text;
  return node;
}

// Each column is [header, class, its cell for a row]. A column with nothing in it is left out.
function table(columns, rows) {
  const shown = columns.filter(([, className, cell]) => className === "tick" || rows.some((row, i) => cell(row, i)));
  const body = element("tbody", "");
  rows.forEach((row, i) => body.append(element("tr", "", ...shown.map(([, c, cell]) => element("td", c, cell(row, i) || "")))));
  const head = element("tr", "", ...shown.map(([header, className]) => element("th", className, header)));
  return element("table", "", element("thead", "", head), body);
}
