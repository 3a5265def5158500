// Choosing a type of message fills in what is prepared for it, and keeps what the author wrote.

import { followType } from "./answers.js";
import { attempt } from "./hub.js";
import { byId, say } from "./page.js";
import { changed, on, opening, same, statement, tell } from "./sheet.js";
import { PREPARED, preparedWords } from "./texts.js";
import { fromNow } from "./times.js";

const chooser = byId("type");
// Arrow keys run through the types faster than the hub answers, so each change waits for the last.
let queue = Promise.resolve();

async function changeType(target, code) {
  const [before, after] = await Promise.all([target.type, code].map((type) => preparedWords(type, target.texts)));
  const kept = code ? target.texts.filter((text) => refill(text, before[text.language], after[text.language])) : [];
  retype(target, opening.types[target.type], opening.types[code]);
  target.type = code;
  followType(target);
  byId("type-note").textContent = kept.length ? say("ownWordsKept", { languages: kept.map((text) => text.label).join(", ") }) : "";
  changed();
  tell("languages");
  tell("type");
}

// Returns whether some of the author's own words remain.
function refill(text, before = {}, after = {}) {
  const own = PREPARED.filter((name) => text[name].trim() && text[name] !== before[name]);
  for (const name of PREPARED) if (!own.includes(name)) text[name] = after[name] ?? "";
  return own.length > 0;
}

function retype(target, before, after) {
  for (const holder of [target, ...target.texts]) {
    holder.event_codes = holder.event_codes.filter((code) => !before?.event_codes.some((own) => same(code, own)));
  }
  if (!after) return;
  target.event_codes.unshift(...structuredClone(after.event_codes));
  Object.assign(target, { categories: [after.category], response_types: after.response_types.slice(0, 1), expires: fromNow(after.hours) });
  for (const level of ["urgency", "severity", "certainty"]) {
    // A type that proposes no level leaves the author's.
    if (after[level][0] !== "Unknown" || !after[level].includes(target[level])) target[level] = after[level][0];
  }
}

chooser.onchange = () => {
  const [target, code] = [statement, chooser.value];
  const previous = queue;
  queue = attempt(byId("type-note"), () => previous.then(() => changeType(target, code))).then((done) => {
    if (!done) chooser.value = statement.type;
  });
};

on("statement", () => {
  chooser.value = statement?.type ?? "";
  byId("type-note").textContent = "";
});
