// The buttons of the IPAWS panel. It is drawn afresh after each save, so clicks are caught above it.

import { write } from "../compose/answers.js";
import { note } from "../compose/areas.js";
import "../compose/chart.js";
import { addresses, ask, attempt } from "../compose/hub.js";
import { byId, make } from "../compose/page.js";
import { changed, on, opening, same, sheet, statement, tell, turnTo } from "../compose/sheet.js";

const map = byId("map").leaflet;
map.createPane("overshoot").style.zIndex = 450;
const overshoot = L.geoJSON(null, { pane: "overshoot", style: { className: "overshoot" }, interactive: false }).addTo(map);
const report = make("p", { id: "ipaws-fitted", className: "note", role: "status", tabIndex: -1, hidden: true });
note.before(report);

const fieldNamed = (name) => opening.fields.find((field) => field.name === name);
const areasNow = () => sheet.statements.map(({ areas }) => areas);

// Phones are sent the first statement alone.
function use(buttons) {
  const [first] = sheet.statements;
  for (const { dataset } of buttons) {
    const text = first.texts.find(({ language }) => language === dataset.language);
    if (text) write(fieldNamed(dataset.parameter), text, [dataset.use]);
  }
  tell("languages");
  changed();
  byId("live").focus({ preventScroll: true });
}

function setAreas(lists) {
  sheet.statements.forEach((one, number) => (one.areas = lists[number]));
  turnTo(statement);
  tell("ground");
  changed();
}

async function fit() {
  const words = byId("ipaws").dataset;
  const [statements, before] = [[...sheet.statements], structuredClone(areasNow())];
  addresses.fit = words.fitAt;
  const fitted = await ask("fit", { json: { statements: before } });
  if (!same(before, areasNow())) throw new Error(words.changed);
  setAreas(fitted.statements);
  overshoot.addData(fitted.overshoot);
  const undo = () => {
    statements.forEach((one, number) => (one.areas = before[number]));
    setAreas(areasNow());
    byId("place").focus({ preventScroll: true });
  };
  report.replaceChildren(fitted.words, make("button", { className: "small", onclick: undo }, words.undo));
  report.hidden = false;
  report.focus({ preventScroll: true });
  byId("map").scrollIntoView({ block: "center" });
}

byId("live").addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (button?.matches("[data-use]")) use([button]);
  if (button?.matches("[data-use-all]")) use(byId("live").querySelectorAll("[data-use][data-is-empty]"));
  if (button?.matches("[data-fit]")) {
    button.disabled = true;
    attempt(note, fit).finally(() => (button.disabled = false));
  }
});

on("ground", () => {
  overshoot.clearLayers();
  report.hidden = true;
});
