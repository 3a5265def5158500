// Finding a place by name or code: a combobox, as the ARIA practices describe it.

import { addAreas, note } from "./areas.js";
import { ask, attempt } from "./hub.js";
import { announce, byId, make, say } from "./page.js";
import { statement, tell } from "./sheet.js";

const PAUSE_MS = 120;
const input = byId("place");
const list = byId("found");
let found = [];
let active = 0;
let timer;

async function search() {
  const q = input.value;
  const { areas } = await ask("places", { query: { q } });
  if (q !== input.value || document.activeElement !== input) return;
  offer(areas);
  if (areas.length) announce(say("found", { number: areas.length }));
  else if (q.trim()) note.textContent = say("noneFound");
}

function offer(areas) {
  found = areas;
  list.replaceChildren(...areas.map(option));
  list.hidden = !areas.length;
  input.ariaExpanded = String(!list.hidden);
  activate(0);
}

function option(area, n) {
  const [{ within, geocodes, caution }] = area.places;
  const about = make("span", { className: "hint" }, [within && say("within", { name: within }), geocodes[0]?.[1], caution].filter(Boolean).join(" · "));
  return make("li", { id: `found-${n}`, role: "option", onclick: () => choose(area) }, area.name, " ", about);
}

function activate(n) {
  active = n;
  [...list.children].forEach((item, index) => (item.ariaSelected = String(index === n)));
  if (!found[n]) return input.removeAttribute("aria-activedescendant");
  input.setAttribute("aria-activedescendant", `found-${n}`);
  list.children[n].scrollIntoView({ block: "nearest" });
}

function choose(area) {
  input.value = "";
  offer([]);
  addAreas(statement, [area]);
  tell("look");
}

input.oninput = () => {
  // Enter must never take a place that was found for what was typed before.
  offer([]);
  clearTimeout(timer);
  timer = setTimeout(attempt, PAUSE_MS, note, search);
};

input.onkeydown = (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (event.isComposing) return;
  if (step && found.length) activate((active + step + found.length) % found.length);
  else if (event.key === "Enter" && found.length) choose(found[active]);
  else if (step) attempt(note, search);
  else if (event.key === "Escape") offer([]);
  else return;
  event.preventDefault();
};

input.onblur = () => {
  clearTimeout(timer); // A late search would wipe what the note has said since.
  offer([]);
};
list.onmousedown = (event) => event.preventDefault(); // Keeps the focus in the input.
