// The editor's map: the ground that would be warned, the shapes as drawn, and places to click.

import { createMap, groundLayer } from "../map.js";
import { areaOfPlace, note, removeArea } from "./areas.js";
import { isDrawing, offerDrawing } from "./drawing.js";
import { ask } from "./hub.js";
import { followSaves } from "./live.js";
import { byId, say } from "./page.js";
import { on, sheet, statement } from "./sheet.js";
import { fetchAreas } from "./sources.js";

const element = byId("map");
const { map, places, ready } = createMap(element);
element.leaflet = map; // For tests, which must find a latitude and longitude on the screen.
map.doubleClickZoom.disable();
map.scrollWheelZoom.disable(); // Until it is clicked, so that the page can be scrolled past it.
map.on("focus", () => map.scrollWheelZoom.enable()).on("blur", () => map.scrollWheelZoom.disable());

const ground = groundLayer().addTo(map);
ground.options.interactive = false;
const outlines = L.layerGroup().addTo(map);
const OUTLINE = { className: "outline", interactive: false };
let isLookDue = true;

const numbers = (text) => text.trim().split(/[\s,]+/).map(Number);

function showOutlines() {
  outlines.clearLayers();
  for (const area of statement?.areas ?? []) {
    for (const all of area.polygons.map(numbers).filter((all) => all.length % 2 === 0 && all.every(isFinite))) {
      outlines.addLayer(L.polygon(Array.from({ length: all.length / 2 }, (_, n) => all.slice(2 * n, 2 * n + 2)), OUTLINE));
    }
    for (const [lat, lon, km] of area.circles.map(numbers).filter((all) => all.length === 3 && all.every(isFinite))) {
      outlines.addLayer(L.circle([lat, lon], { ...OUTLINE, radius: km * 1000 }));
    }
  }
}

async function showGround(isOutdated) {
  const [found] = await Promise.all([ask("ground", { background: true }), ready]);
  for (const feature of found.features) feature.properties.look = sheet.status === "Actual" ? "" : "drill";
  ground.clearLayers().addData(found);
  showOutlines();
  if (isLookDue && found.features.length && !isDrawing()) bringIntoView(ground.getBounds());
  isLookDue &&= isOutdated();
  element.dataset.drawn = "yes";
}

// The map stays put when it can, since the next place to click is usually a neighbour.
function bringIntoView(bounds) {
  const isTiny = map.getBoundsZoom(bounds) - map.getZoom() > 3;
  if (isTiny || !map.getBounds().contains(bounds)) map.fitBounds(bounds.pad(0.8), { animate: false, maxZoom: 12 });
}

places.on("click", ({ propagatedFrom, originalEvent }) => {
  if (isDrawing() || originalEvent.detail > 1) return;
  const { id } = propagatedFrom.feature.properties;
  if (areaOfPlace(id)) removeArea(areaOfPlace(id));
  else fetchAreas("places", { query: { id } }, { look: false });
});

offerDrawing(map, (shape) => fetchAreas("shape", { form: { shape } }));
followSaves((isOutdated) => showGround(isOutdated).catch(() => (note.textContent = say("noPreview"))));
on("look", () => (isLookDue = true));
on("ground", showOutlines);
on("statement", () => (map.invalidateSize(), showOutlines()));
