// Warnings on the hub's own boundaries. All that it shows is also in the list beside it.

const STILL = { animate: false, maxZoom: 11 };
const LETTER_PX = 7.5;

// Leaflet reads a string as HTML, so words are handed over as elements.
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
const text = (words) => element("span", { textContent: words, dir: "auto" });

function load(tag, properties) {
  return new Promise((onload, onerror) => document.head.append(element(tag, { ...properties, onload, onerror })));
}

async function features(url) {
  const reply = await fetch(url, { cache: url.includes("places") ? "default" : "no-cache" });
  if (!reply.ok) throw new Error(`The hub answered ${reply.status}.`);
  return reply.json();
}

// The smallest places that have room for their names, with no two names touching.
function nameThePlaces(map, places, names) {
  const taken = [];
  names.clearLayers();
  for (const place of places.getLayers().reverse()) {
    const { name } = place.feature.properties;
    const box = place.getBounds();
    const [west, east, centre] = [box.getNorthWest(), box.getNorthEast(), box.getCenter()].map((at) => map.project(at));
    const half = L.point((name.length * LETTER_PX) / 2, 12);
    const room = L.bounds(centre.subtract(half), centre.add(half));
    if (east.x - west.x < half.x * 1.5 || taken.some((other) => other.intersects(room))) continue;
    taken.push(room);
    const icon = L.divIcon({ html: text(name), className: "name", iconSize: [0, 0] });
    names.addLayer(L.marker(box.getCenter(), { icon, interactive: false, keyboard: false }));
  }
}

function addControls(map, words, showAll) {
  const control = L.control({ position: "topleft" });
  control.onAdd = () => {
    const box = element("div", { className: "controls" });
    const acts = [["+", words.zoomIn, () => map.zoomIn()], ["−", words.zoomOut, () => map.zoomOut()], ["⤢", words.whole, showAll]];
    for (const [textContent, title, onclick] of acts) box.append(element("button", { textContent, title, ariaLabel: title, onclick }));
    L.DomEvent.disableClickPropagation(box);
    return box;
  };
  control.addTo(map);
}

export async function show(box) {
  const given = box.dataset;
  const [backdrop, warnings] = await Promise.all([
    features(given.places),
    features(given.shows),
    load("script", { src: given.leaflet }),
    load("link", { rel: "stylesheet", href: given.leaflet.replace(/js$/, "css") }),
    load("link", { rel: "stylesheet", href: new URL("map.css", import.meta.url) }),
  ]);
  // The wheel and one finger scroll the page, which a map must not take over.
  const options = { zoomSnap: 0.25, maxZoom: 14, scrollWheelZoom: false, dragging: !L.Browser.mobile };
  const map = L.map(box, { ...options, attributionControl: false, zoomControl: false }).setView([20, 0], 1);
  const style = ({ properties }) => ({ className: `ground ${properties.colour}` });
  const places = L.geoJSON(backdrop, { interactive: false, style: { className: "place" } }).addTo(map);
  const ground = L.geoJSON(warnings, { style, pointToLayer: (point, at) => L.circleMarker(at, style(point)) })
    .bindTooltip((layer) => text(layer.feature.properties.headline), { sticky: true })
    .addTo(map);
  ground.on("click", ({ propagatedFrom }) => {
    const { pathname, search } = new URL(propagatedFrom.feature.properties.url);
    location.assign(pathname + search);
  });
  const here = given.at && L.circleMarker(given.at.split(",").map(Number), { className: "here", radius: 8 }).addTo(map);
  const names = L.layerGroup().addTo(map);

  function showAll() {
    const bounds = L.latLngBounds([]).extend(ground.getBounds());
    if (here) bounds.extend(here.getLatLng());
    box.hidden = !bounds.isValid() && !backdrop.features.length;
    if (!box.hidden) map.invalidateSize().fitBounds(bounds.isValid() ? bounds.pad(0.2) : places.getBounds().pad(0.05), STILL);
  }
  map.on("zoomend", () => nameThePlaces(map, places, names));
  map.on("click", ({ latlng }) => map.panTo(latlng)); // For those who cannot drag.
  addControls(map, given, showAll);
  L.control.scale({ imperial: false }).addTo(map);
  showAll();
  box.addEventListener("news", async () => {
    const fresh = await features(given.shows).catch(() => null);
    if (!fresh) return void (box.hidden = true);
    ground.clearLayers().addData(fresh);
    showAll();
  });
  given.drawn = "yes";
}
