// An alert with several statements shows one at a time.

import { byId, make, say } from "./page.js";
import { changed, on, opening, sheet, statement, turnTo, without } from "./sheet.js";

const switcher = byId("statements");

function show() {
  for (const part of document.querySelectorAll("[data-needs-statement]")) part.hidden = !statement;
  switcher.hidden = sheet.statements.length < 2;
  switcher.replaceChildren(...sheet.statements.map(button));
  if (opening.verbatim) return;
  byId("further").open ||= !statement;
  byId("remove-statement").hidden = sheet.statements.length < (sheet.msg_type === "Cancel" ? 1 : 2);
}

function button(one, index) {
  const name = [say("statement", { number: index + 1 }), one.texts[0].event].filter(Boolean).join(": ");
  return make("button", { ariaPressed: String(one === statement), onclick: () => visit(one) }, name);
}

function visit(one) {
  turnTo(one);
  (switcher.hidden ? byId(one ? "type" : "add-statement") : switcher.querySelector("[aria-pressed=true]")).focus();
}

// It begins as the one on show, with no area.
byId("add-statement")?.addEventListener("click", () => {
  const added = structuredClone({ ...(statement ?? opening.blank), areas: [], resources: [] });
  for (const text of added.texts) Object.assign(text, { position: null, resources: [] });
  sheet.statements.push(added);
  visit(added);
  changed();
});

byId("remove-statement")?.addEventListener("click", () => {
  if (!confirm(say("confirmRemoval"))) return;
  without(sheet.statements, statement);
  visit(sheet.statements[0]);
  changed();
});

on("statement", show);
