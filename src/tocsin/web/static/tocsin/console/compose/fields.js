// Ties controls to the values that they edit.

import { make } from "./page.js";
import { changed } from "./sheet.js";
import { wallClock } from "./times.js";

const INCOMPLETE = "incomplete"; // A half-typed time reads as empty. The hub refuses this instead.
const boxes = (group) => [...group.querySelectorAll("input")];
const KINDS = {
  text: { show: (control, value) => (control.value = value), read: (control) => control.value },
  lines: {
    show: (control, lines) => (control.value = lines.join("\n")),
    read: (control) => control.value.split("\n").map((line) => line.trim()).filter(Boolean),
  },
  time: {
    show: (control, time) => (control.value = wallClock(time)),
    read: (control) => (control.validity.badInput ? INCOMPLETE : control.value),
  },
  checks: {
    show: (group, values) => boxes(group).forEach((box) => (box.checked = values.includes(box.value))),
    read: (group) => boxes(group).filter((box) => box.checked).map((box) => box.value),
  },
};

const bound = new WeakMap();
let count = 0;

export function bind(root, owner, after) {
  for (const control of root.querySelectorAll("[data-field]")) bindOne(control, owner, control.dataset.field, after);
}

export function bindOne(control, owner, key, after) {
  const kind = KINDS[control.dataset.kind] ?? KINDS.text;
  control.dataset.field = key;
  bound.set(control, { owner, key: String(key) });
  introduce(control);
  kind.show(control, owner[key]);
  control.oninput = () => {
    owner[key] = kind.read(control);
    after?.();
    changed();
  };
  if (kind === KINDS.time) control.onblur = () => control.validity.badInput !== (owner[key] === INCOMPLETE) && control.oninput();
}

export function field(label, control, owner, key, after) {
  const whole = make("div", { className: "field" }, make("label", {}, label), control);
  bindOne(control, owner, key, after);
  return whole;
}

export function controlOf(owner, key) {
  const edits = (control) => bound.get(control)?.owner === owner && bound.get(control).key === String(key);
  return [...document.querySelectorAll("[data-field]")].find(edits);
}

function introduce(control) {
  if (control.id) return;
  control.id = `field-${++count}`;
  const label = control.previousElementSibling;
  if (label?.matches("label")) label.htmlFor = control.id;
  const hint = control.nextElementSibling;
  if (hint?.matches(".hint")) control.setAttribute("aria-describedby", (hint.id = `${control.id}-hint`));
}
