// A map of the imported boundaries. One with `data-shows` also draws the GeoJSON found at that address.

const WORLD = [[-60, -170], [75, 170]];
const REFRESH_MS = 15000;

// Leaflet reads a string as HTML, so names are handed over as elements.
export const text = (words) => Object.assign(document.createElement("span"), { textContent: words });

async function load(url) {
  const reply = await fetch(url, { headers: { "X-Background": "yes" } });
  return reply.ok && !reply.redirected ? reply.json() : null;
}

// Returns the map, the layer of places (its features have `id` and `name`) and a promise of the first view.
export function createMap(element) {
  const map = L.map(element, { attributionControl: false, zoomControl: false, zoomSnap: 0.25, maxZoom: 17 });
  L.control.zoom({ zoomInTitle: element.dataset.zoomIn, zoomOutTitle: element.dataset.zoomOut }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  if (element.dataset.tiles) L.tileLayer(element.dataset.tiles).addTo(map);
  map.fitBounds(WORLD, { animate: false }).createPane("places").style.zIndex = 350;
  const places = L.geoJSON(null, { pane: "places", style: { className: element.dataset.tiles ? "place bare" : "place" } })
    .bindTooltip((layer) => text(layer.feature.properties.name), { sticky: true })
    .addTo(map);

  let latest = 0;
  async function drawPlaces(query = "") {
    const asked = ++latest;
    const found = await load(element.dataset.places + query);
    if (found && asked === latest) places.clearLayers().addData(found);
  }
  const ready = drawPlaces().then(() => {
    if (places.getLayers().length) map.fitBounds(places.getBounds(), { animate: false, padding: [12, 12] });
    map.on("moveend", () => drawPlaces(`?bbox=${map.getBounds().pad(0.3).toBBoxString()}`));
  });
  return { map, places, ready };
}

export function groundLayer() {
  const style = ({ properties }) => ({ className: `ground ${properties.look ?? ""}` });
  return L.geoJSON(null, { style, pointToLayer: (point, at) => L.circleMarker(at, { radius: 6, ...style(point) }) });
}

async function show(element) {
  const { map, places, ready } = createMap(element);
  const ground = groundLayer()
    .bindTooltip((layer) => text(layer.feature.properties.name), { sticky: true })
    .on("click", ({ propagatedFrom }) => propagatedFrom.feature.properties.url && location.assign(propagatedFrom.feature.properties.url))
    .addTo(map);
  async function draw() {
    const found = await load(element.dataset.shows);
    if (found) ground.clearLayers().addData(found);
    return found;
  }
  const [, first] = await Promise.all([ready, draw()]);
  if (first?.live) setInterval(() => draw().catch(() => {}), REFRESH_MS); // The page says so when the hub is lost.
  if (ground.getLayers().length) {
    const view = ground.getBounds();
    if (first.among_places) view.extend(places.getBounds());
    map.fitBounds(view.pad(0.35), { animate: false, maxZoom: 12 });
  }
  element.dataset.drawn = "yes";
}

document.querySelectorAll(".map[data-shows]").forEach(show);
