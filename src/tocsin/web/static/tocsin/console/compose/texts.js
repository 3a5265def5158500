// The statement's words, in each language.

import { fieldsOf, pairsOf } from "./answers.js";
import { bind } from "./fields.js";
import { showFiles } from "./files.js";
import { ask, attempt } from "./hub.js";
import { byId, clone, say } from "./page.js";
import { showPairs } from "./pairs.js";
import { profileField } from "./profile.js";
import { changed, on, opening, statement, tell, without } from "./sheet.js";

export const PREPARED = ["event", "headline", "description", "instruction"];

// The prepared words of a type of message, by language.
export const preparedWords = (type, texts) =>
  type ? ask("prepared", { query: [["type", type], ...texts.map((text) => ["language", text.language])] }) : {};

function showTexts() {
  byId("texts").replaceChildren(...(statement?.texts ?? []).map(section));
}

function section(text) {
  const element = clone("text");
  element.dataset.language = text.language;
  element.querySelector("[data-label]").textContent = text.label;
  element.querySelector("[data-unreviewed]").hidden = !(statement.type && text.event && opening.unreviewed.includes(text.language));
  for (const own of element.querySelectorAll("[data-own]")) bind(own, text);
  for (const name of PREPARED) element.querySelector(`[data-field=${name}]`).lang = text.language;
  element.querySelector("[data-field=instruction]").parentElement.hidden = !opening.takes_instruction && !text.instruction;
  const fields = fieldsOf(statement, text);
  element.querySelector("[data-profile-fields]").replaceChildren(...fields.map((field) => profileField(field, text)));
  showPairs(element, text, { hide: (pair) => fields.some((field) => pairsOf(field, text).includes(pair)) });
  showFiles(element, text);
  const remove = element.querySelector("[data-remove]");
  if (remove) Object.assign(remove, { hidden: statement.texts.length < 2, onclick: () => leaveOut(text) });
  return element;
}

function leaveOut(text) {
  if (PREPARED.some((name) => text[name]) && !confirm(say("confirmRemoval"))) return;
  without(statement.texts, text);
  tell("languages");
  byId("texts").querySelector("input").focus();
  changed();
}

async function addLanguage() {
  const { texts, type } = statement;
  const found = await ask("language", { query: { name: byId("language").value } });
  if (!found) return;
  const { text, reviewed } = found;
  Object.assign(text, (await preparedWords(type, [text]))[text.language], { sender_name: texts[0].sender_name });
  if (!reviewed) opening.unreviewed.push(text.language);
  if (!texts.some((other) => other.language === text.language)) texts.push(text);
  byId("language").value = "";
  tell("languages");
  byId("texts").querySelector(`[data-language="${text.language}"] input`)?.focus();
  changed();
}

on("statement", showTexts);
on("languages", showTexts);
byId("add-language")?.addEventListener("click", () => attempt(byId("language-problem"), addLanguage));
