// The list of the statement's areas.

import { bind, field } from "./fields.js";
import { announce, byId, chip, clone, make, say } from "./page.js";
import { showPairs } from "./pairs.js";
import { changed, on, same, statement, tell, without } from "./sheet.js";

const list = byId("areas");
export const note = byId("area-note");

const hasShape = (area) => area.polygons.length + area.circles.length > 0;
const groundOf = ({ polygons, circles, geocodes }) => [polygons, circles, geocodes];
const includes = (area, place) => place.geocodes.some((code) => area.geocodes.some((own) => same(own, code)));
const nameOf = (area) => area.names[statement.texts[0].language] ?? area.name;

export const areaOfPlace = (id) => statement.areas.find((area) => !hasShape(area) && area.places.length === 1 && area.places[0].id === id);

export function addAreas(target, areas) {
  const isNew = (area) => !target.areas.some((other) => other.name === area.name && same(groundOf(other), groundOf(area)));
  target.areas.push(...areas.filter(isNew));
  announce(say("added", { name: areas.map((area) => area.name).join(", ") }));
  show();
  groundChanged();
}

export function removeArea(area) {
  without(statement.areas, area);
  announce(say("removed", { name: nameOf(area) }));
  show();
  groundChanged();
}

function groundChanged() {
  if (statement.resources.some((resource) => resource.mime_type.startsWith("image/"))) note.textContent = say("pictureOutdated");
  tell("ground");
  changed();
}

function show() {
  if (!statement) return;
  list.replaceChildren(...(statement.areas.length ? statement.areas.map(row) : [make("li", { className: "quiet" }, say("noArea"))]));
}

function row(area) {
  const element = clone("area");
  const more = element.querySelector("[data-more]");
  more.onclick = () => {
    const shown = element.querySelector("[data-details]");
    more.ariaExpanded = String(!shown);
    if (shown) shown.remove();
    else element.append(details(element, area));
  };
  element.querySelector("[data-remove]").onclick = () => {
    removeArea(area);
    byId("place").focus({ preventScroll: true });
  };
  element.querySelector("[data-only-inside]").onclick = () => recode(element, area, []);
  describe(element, area);
  return element;
}

function describe(element, area) {
  const part = (name) => element.querySelector(`[data-${name}]`);
  const name = nameOf(area);
  part("label").textContent = name;
  part("about").textContent = about(area);
  part("more").ariaLabel = say("detailsOf", { name });
  part("remove").ariaLabel = say("remove", { name });
  part("touched").hidden = area.places.length < (hasShape(area) ? 1 : 2);
  part("only-inside").hidden = !hasShape(area);
  for (const [group, isWhole] of [[part("whole"), true], [part("partly"), false]]) {
    const places = area.places.filter((place) => includes(area, place) === isWhole);
    group.hidden = !places.length || !(isWhole || hasShape(area));
    group.querySelector("ul").replaceChildren(...places.map((place) => placeChip(element, area, place, isWhole)));
  }
}

function about(area) {
  if (hasShape(area)) return [area.polygons.length && say("polygon"), area.circles.length && say("circle")].filter(Boolean).join(", ");
  if (!area.geocodes.length) return say("wordsOnly");
  const { within, caution } = area.places.length === 1 ? area.places[0] : {};
  return [within && say("within", { name: within }), caution].filter(Boolean).join(", ");
}

function placeChip(element, area, { name, geocodes, caution }, isWhole) {
  const others = () => area.geocodes.filter((own) => !geocodes.some((code) => same(own, code)));
  if (isWhole) return chip(name, "×", say("remove", { name }), () => recode(element, area, others()));
  const label = caution ? `${name} (${caution})` : name;
  return chip(label, "+", say("addWhole", { name: label }), () => recode(element, area, [...others(), ...structuredClone(geocodes)]));
}

function recode(element, area, geocodes) {
  area.geocodes = geocodes;
  element.querySelector("[data-details]")?.replaceWith(details(element, area));
  describe(element, area);
  element.querySelector("[data-more]").focus();
  groundChanged();
}

// Built only when asked for: a polygon's text may run to a megabyte.
function details(element, area) {
  const fold = clone("area-details");
  const renamed = () => describe(element, area);
  const moved = () => (renamed(), groundChanged());
  const names = statement.texts.map(({ language, label }) => {
    area.names[language] ??= area.names[language.split("-")[0]] ?? area.name;
    return field(say("nameIn", { language: label }), make("input", { lang: language, dir: "auto" }), area.names, language, renamed);
  });
  const shapes = [["polygon", area.polygons], ["circle", area.circles]].flatMap(([kind, texts]) =>
    texts.map((_, n) => field(say(kind), make("textarea", { className: "mono fixed", rows: 2, spellcheck: false }), texts, n, moved)),
  );
  fold.querySelector("[data-names]").append(...names);
  fold.querySelector("[data-shapes]").append(...shapes);
  bind(fold.querySelector("[data-own]"), area);
  showPairs(fold, area, { after: moved });
  return fold;
}

on("statement", show);
on("languages", show);
