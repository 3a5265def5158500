// What a statement's languages share: levels, times, the hazard's attributes, parameters and files.

import { fieldsOf, pairsOf } from "./answers.js";
import { bind, bindOne, controlOf, field } from "./fields.js";
import { showFiles } from "./files.js";
import { byId, make } from "./page.js";
import { showPairs } from "./pairs.js";
import { changed, on, opening, same, statement, without } from "./sheet.js";
import { fromNow } from "./times.js";

function show() {
  if (!statement) return;
  const type = opening.types[statement.type];
  for (const part of document.querySelectorAll("[data-of=statement]")) bind(part, statement);
  narrow(type);
  const measured = (type?.attributes ?? []).map((attribute) => [attribute, pairFor(attribute)]);
  byId("attributes").replaceChildren(...measured.map(attributeField));
  const shown = [...measured.map(([, pair]) => pair), ...fieldsOf(statement).flatMap((one) => pairsOf(one, statement))];
  showPairs(byId("rare"), statement, { hide: (pair) => shown.includes(pair) || type?.event_codes.some((own) => same(pair, own)) });
  // Such as the measurements of the hazard that was chosen before, which must not go out unseen.
  byId("rare").open ||= statement.parameters.some((pair) => !shown.includes(pair));
  showFiles(byId("files"), statement);
  byId("files").open ||= statement.resources.length > 0;
}

// A value that the alert already has stays on offer, or it would be changed unseen.
function narrow(type) {
  const isBarred = (name, value) => type?.[name].length > 0 && ![type[name], statement[name]].flat().includes(value);
  for (const name of ["urgency", "severity", "certainty"]) {
    for (const option of controlOf(statement, name).options) option.hidden = option.disabled = isBarred(name, option.value);
  }
  for (const box of controlOf(statement, "response_types").querySelectorAll("input")) {
    box.parentElement.hidden = isBarred("response_types", box.value);
  }
}

const pairFor = ({ name }) => statement.parameters.find((pair) => pair[0] === name) ?? [name, ""];

// An attribute is a parameter for as long as it has a value.
function attributeField([attribute, pair]) {
  const { parameters } = statement;
  const label = attribute.unit ? `${attribute.label} (${attribute.unit})` : attribute.label;
  return field(label, attributeControl(attribute, pair[1]), pair, 1, () => {
    if (!pair[1].trim()) without(parameters, pair);
    else if (!parameters.includes(pair)) parameters.push(pair);
  });
}

function attributeControl({ kind, choices }, value) {
  if (kind === "choice") return make("select", {}, ...[...new Set(["", ...choices, value])].map((choice) => new Option(choice, choice)));
  const input = make("input", { autocomplete: "off", inputMode: kind === "number" ? "decimal" : "text" });
  if (kind === "time" && /^(\d{4}-\d\d-\d\dT|$)/.test(value)) Object.assign(input, { type: "datetime-local" }).dataset.kind = "time";
  return input;
}

for (const button of document.querySelectorAll("[data-hours]")) {
  button.onclick = () => {
    statement.expires = fromNow(Number(button.dataset.hours));
    bindOne(controlOf(statement, "expires"), statement, "expires");
    changed();
  };
}
on("statement", show);
on("type", show);
on("levels", show);
