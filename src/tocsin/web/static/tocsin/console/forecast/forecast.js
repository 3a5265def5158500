// The map follows the table, which the hub works out afresh as the clock runs and the choices change.

import { createMap, text } from "../map.js";

const element = document.getElementById("forecast-map");
const areas = document.getElementById("areas");
const { map, ready } = createMap(element);

const rowOf = (layer) => areas.querySelector(`[data-area="${layer.feature.properties.id}"]`);
const isStray = (layer) => layer.feature.geometry.type === "Point";

function describe(layer) {
  const told = [...(rowOf(layer)?.querySelectorAll("[data-told]") ?? [])];
  return text(layer.feature.properties.name ?? told.map((cell) => cell.textContent.trim()).join(" · "));
}

const ground = L.geoJSON(null, { pointToLayer: (_, at) => L.circleMarker(at, { radius: 2.5, className: "stray" }) })
  .bindTooltip(describe, { sticky: true })
  .on("click", ({ propagatedFrom }) => rowOf(propagatedFrom)?.querySelector("input").focus())
  .addTo(map);

function paint() {
  for (const layer of ground.getLayers().filter((each) => !isStray(each))) {
    const look = rowOf(layer)?.dataset.look ?? "unwarned";
    layer.getElement().setAttribute("class", `leaflet-interactive outlook ${look}`);
    if (look.includes("immediate")) layer.bringToFront();
  }
}

function frame() {
  const reached = ground.getLayers().filter((layer) => !isStray(layer));
  if (reached.length) map.fitBounds(L.featureGroup(reached).getBounds().pad(0.1), { animate: false, maxZoom: 11 });
}

const wanted = () => areas.querySelector("[data-ground]")?.dataset.ground;
let drawn;

async function follow() {
  const url = wanted();
  if (url && url !== drawn) {
    const [reply] = await Promise.all([fetch(url, { headers: { "X-Background": "yes" } }), ready]);
    const found = reply.ok && !reply.redirected && (await reply.json());
    if (!found || url !== wanted()) return;
    ground.clearLayers().addData(found);
    if (!drawn) frame();
    drawn = url;
  }
  paint();
  element.dataset.drawn = "yes";
}

areas.addEventListener("htmx:afterSwap", follow);
follow();

// Enter in a threshold should show its effect, and not draft the alert.
document.getElementById("wizard").addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("input")) event.preventDefault();
});
