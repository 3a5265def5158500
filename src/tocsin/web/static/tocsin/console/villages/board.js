// The villages on the map. It keeps step with the list, which asks the hub every few seconds.

import { createMap, groundLayer, text } from "../map.js";

const card = document.querySelector("[data-points]");
const element = card.querySelector(".map");
const { map, ready } = createMap(element);
const ground = groundLayer().addTo(map);
const pins = L.featureGroup().addTo(map);
const shown = new Map();

function pin({ at, name, standing, url }) {
  const icon = L.divIcon({ className: `pin ${standing}`, iconSize: [20, 20] });
  // The list is the way in for a keyboard. Those that have answered lie under those that have not.
  return L.marker(at, { icon, keyboard: false, zIndexOffset: standing === "acknowledged" ? 0 : 1000 })
    .bindTooltip(text(name))
    .on("click", () => location.assign(url));
}

async function draw(query = "") {
  const reply = await fetch(card.dataset.points + query, { headers: { "X-Background": "yes" } });
  if (!reply.ok || reply.redirected) return;
  const found = await reply.json();
  ground.addData(found.ground);
  for (const village of found.villages) {
    const old = shown.get(village.url);
    if (old?.standing === village.standing) continue;
    if (old) pins.removeLayer(old.marker);
    shown.set(village.url, { standing: village.standing, marker: pin(village).addTo(pins) });
  }
}

await Promise.all([ready, draw("?ground")]);
const focus = shown.size ? pins : ground;
if (focus.getLayers().length) map.fitBounds(focus.getBounds().pad(0.2), { animate: false, maxZoom: 12, padding: [30, 30] });
element.dataset.drawn = "yes";
// The list says when the hub does not answer.
document.addEventListener("htmx:afterRequest", ({ detail }) => detail.successful && draw().catch(() => {}));
