// What belongs to the whole alert: status, scope, sender and incidents.

import { bind } from "./fields.js";
import { ask, attempt } from "./hub.js";
import { byId, chip, say } from "./page.js";
import { changed, opening, sheet, without } from "./sheet.js";

function showStatusAndScope() {
  const kind = ["Actual", "Exercise"].includes(sheet.status) ? sheet.status : "Test";
  document.body.classList.toggle("practice", kind !== "Actual");
  byId("practice-banner").textContent = kind === "Actual" ? "" : say(kind.toLowerCase());
  byId("review").textContent = say(`review${kind}`);
  for (const part of document.querySelectorAll("[data-only-for]")) {
    const control = part.querySelector("[data-field]");
    part.hidden = sheet.scope !== part.dataset.onlyFor && !control.value && control !== document.activeElement;
  }
}

function showIncidents() {
  const chips = sheet.incidents.map((code) => {
    const name = opening.incidents[code] ?? code;
    return chip(name, "×", say("remove", { name }), () => {
      without(sheet.incidents, code);
      showIncidents();
      byId("incident").focus();
      changed();
    });
  });
  byId("incidents").replaceChildren(...chips);
  byId("incident-fold").open ||= chips.length > 0;
}

// Not as it is typed, which would name an incident for every pause.
export function addIncident() {
  const input = byId("incident");
  const title = input.value.trim();
  if (!title) return;
  attempt(byId("incident-problem"), async () => {
    input.value = "";
    const incident = await ask("incident", { form: { title } }).catch((error) => {
      input.value = title;
      throw error;
    });
    opening.incidents[incident.code] = incident.title;
    if (!sheet.incidents.includes(incident.code)) sheet.incidents.push(incident.code);
    showIncidents();
    changed();
  });
}

for (const part of document.querySelectorAll("[data-of=sheet]")) bind(part, sheet, showStatusAndScope);
byId("add-incident").onclick = addIncident;
showStatusAndScope();
showIncidents();
