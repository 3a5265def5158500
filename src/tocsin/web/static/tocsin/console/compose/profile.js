// The controls of the profile's own fields.

import { alike, fieldsOf, matching, read, setsLevels, suits, write } from "./answers.js";
import { bindOne, controlOf } from "./fields.js";
import { byId, make, say } from "./page.js";
import { changed, on, sheet, statement, tell } from "./sheet.js";

let count = 0;
let levelFields = [];

export function profileField(field, holder) {
  const id = `profile-field-${++count}`;
  const isListed = field.several || field.choices.some((choice) => choice.criteria.length);
  const { element, show } = (isListed ? listed : field.choices.length ? menu : typed)(field, holder, id);
  element.dataset.name = field.name;
  show();
  if (setsLevels(field) && holder === statement) levelFields.push({ field, show });
  return element;
}

function answer(field, holder, values) {
  write(field, holder, values);
  if (field.store === "code") bindOne(controlOf(sheet, "codes"), sheet, "codes");
  if (setsLevels(field)) {
    Object.assign(statement, field.choices.find(({ value }) => value === values[0])?.sets);
    tell("levels");
  }
  changed();
}

// A value that the alert already has stays on offer, or it would be changed unseen.
function offered(field, holder) {
  const choices = field.choices.filter((choice) => suits(choice, statement));
  const others = read(field, holder).filter((value) => !choices.some((choice) => alike(choice.value, value)));
  return [...choices, ...others.map((value) => ({ value, label: value, criteria: [], tone: "" }))];
}

function listed(field, holder, id) {
  const inputs = [];
  const rows = offered(field, holder).map(({ value, label, criteria, tone }, number) => {
    const input = make("input", { type: field.several ? "checkbox" : "radio", name: id, value });
    input.onchange = () => answer(field, holder, inputs.filter((one) => one.checked).map((one) => one.value));
    inputs.push(input);
    const row = make("div", { className: criteria.length ? `choice ${tone}` : "" }, make("label", { className: "check" }, input, label));
    if (criteria.length) {
      row.append(make("ul", { className: "hint", id: `${id}-${number}` }, ...criteria.map((criterion) => make("li", {}, criterion))));
      input.setAttribute("aria-describedby", `${id}-${number}`);
    }
    return row;
  });
  const group = make("div", { className: rows.some((row) => row.className) ? "choices" : "row checks" }, ...rows);
  return {
    element: make("fieldset", { className: "field whole" }, make("legend", {}, field.label), group, make("div", { className: "hint" }, field.help)),
    show: () => inputs.forEach((input) => (input.checked = read(field, holder).some((value) => alike(value, input.value)))),
  };
}

function menu(field, holder, id) {
  const choices = offered(field, holder);
  const select = make("select", { id }, new Option("", ""), ...choices.map(({ label, value }) => new Option(label, value)));
  select.onchange = () => answer(field, holder, select.value ? [select.value] : []);
  return {
    element: labelled(field, select),
    show: () => (select.value = choices.find(({ value }) => alike(value, read(field, holder)[0] ?? ""))?.value ?? ""),
  };
}

function typed(field, holder, id) {
  const isText = field.kind === "text";
  const control = isText ? make("textarea", { id, rows: 1, dir: "auto" }) : make("input", { id, autocomplete: "off", inputMode: "decimal" });
  if (holder.language) control.lang = holder.language;
  const counter = make("span", { className: "counter" });
  function recount() {
    const over = [...control.value.trim()].length - field.longest;
    if (field.longest) counter.textContent = say(over > 0 ? "tooMany" : "charactersLeft", { number: Math.abs(over), most: field.longest });
    counter.classList.toggle("error", Boolean(field.longest) && over > 0);
  }
  control.oninput = () => {
    answer(field, holder, control.value.trim() ? [control.value.trim()] : []);
    recount();
  };
  const element = labelled(field, control, counter);
  element.classList.toggle("whole", isText);
  return { element, show: () => recount((control.value = read(field, holder)[0] ?? "")) };
}

function labelled({ label, unit, help }, control, ...more) {
  const hint = make("div", { className: "hint", id: `${control.id}-hint` }, ...more, ...(help ? [` ${help}`] : []));
  control.setAttribute("aria-describedby", hint.id);
  return make("div", { className: "field" }, make("label", { htmlFor: control.id }, unit ? `${label} (${unit})` : label), control, hint);
}

function show() {
  if (!statement) return;
  levelFields = [];
  const fields = fieldsOf(statement);
  byId("profile-levels").replaceChildren(...fields.filter(setsLevels).map((field) => profileField(field, statement)));
  byId("profile-fields").replaceChildren(...fields.filter((field) => !setsLevels(field)).map((field) => profileField(field, statement)));
}

// A level that is changed by hand moves the choice that stands for it.
byId("levels").addEventListener("input", () => {
  for (const { field, show } of levelFields) {
    const isStillSo = (value) => matching({ choices: field.choices.filter((choice) => alike(choice.value, value)) }, statement);
    const choice = matching(field, statement);
    if (!read(field, statement).some(isStillSo)) write(field, statement, choice ? [choice.value] : []);
    show();
  }
});
on("statement", show);
on("type", show);
