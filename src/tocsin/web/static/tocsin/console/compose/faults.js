// Says why the draft is not saved: above the Review button, and at each field.

import { controlOf } from "./fields.js";
import { byId, make, reveal } from "./page.js";
import { on, sheet, statement, turnTo } from "./sheet.js";

const box = byId("unsaved");
let current = [];

export function showFaults(reason = "", faults = []) {
  current = faults;
  box.hidden = !reason;
  box.querySelector("p").textContent = reason;
  box.querySelector("ul").replaceChildren(...faults.map(link));
  mark();
}

function mark() {
  for (const note of document.querySelectorAll(".fault")) note.remove();
  for (const control of document.querySelectorAll("[data-field][aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    control.setAttribute("aria-describedby", `${control.id}-hint`);
    if (!byId(`${control.id}-hint`)) control.removeAttribute("aria-describedby");
  }
  for (const { path, message } of current) {
    const control = controlAt(path);
    if (!control) continue;
    control.after(make("div", { className: "error fault", id: `${control.id}-fault` }, message));
    control.setAttribute("aria-invalid", "true");
    control.setAttribute("aria-describedby", `${control.id}-fault`);
  }
}

function link({ path, message }) {
  const label = controlAt(path)?.labels?.[0]?.textContent;
  function onclick(event) {
    event.preventDefault();
    const holder = path[0] === "statements" && sheet.statements[path[1]];
    if (holder && holder !== statement) turnTo(holder);
    if (path[2] === "areas") byId("areas").children[path[3]]?.querySelector("[aria-expanded=false]")?.click();
    mark();
    if (controlAt(path)) reveal(controlAt(path));
  }
  return make("li", {}, make("a", { href: "#", onclick }, label && !message.includes(": ") ? `${label}: ${message}` : message));
}

// The control of the value at the path or, for a line of a list, of the list.
function controlAt(path) {
  if (!path.length) return undefined;
  const owner = path.slice(0, -1).reduce((value, key) => value?.[key], sheet);
  return (owner && controlOf(owner, path.at(-1))) ?? controlAt(path.slice(0, -1));
}

on("statement", () => queueMicrotask(mark));
