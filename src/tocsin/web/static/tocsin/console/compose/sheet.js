// The alert being edited. A value changes only when its own control does, so the rest goes back as it came.

export const opening = JSON.parse(document.getElementById("opening").textContent);
export const sheet = opening.sheet;
export let statement = sheet.statements[0];

const events = new EventTarget();
export const on = (name, listener) => events.addEventListener(name, listener);
export const tell = (name) => events.dispatchEvent(new Event(name));
export const changed = () => tell("changed");

export function turnTo(other) {
  statement = other;
  tell("statement");
}

export function without(list, item) {
  if (list.includes(item)) list.splice(list.indexOf(item), 1);
}

export const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);
