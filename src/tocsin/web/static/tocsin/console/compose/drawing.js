// Drawing polygons and circles with Leaflet.draw, from buttons of our own.

import { byId, say } from "./page.js";

const DECIMALS = 4; // About ten metres.
let tool = null;

export const isDrawing = () => tool !== null;

// `take` gets each finished shape in CAP's form.
export function offerDrawing(map, take) {
  const { polygon, circle, simpleshape } = L.drawLocal.draw.handlers;
  polygon.tooltip = { start: say("firstCorner"), cont: say("nextCorner"), end: say("lastCorner") };
  Object.assign(circle, { tooltip: { start: say("circleStart") }, radius: say("radius") });
  simpleshape.tooltip.end = say("circleEnd");
  const options = { shapeOptions: { className: "outline" } };
  const tools = { polygon: new L.Draw.Polygon(map, options), circle: new L.Draw.Circle(map, options) };
  const buttons = document.querySelectorAll("[data-draw]");

  function show() {
    tool = Object.values(tools).find((one) => one.enabled()) ?? null;
    for (const button of buttons) button.ariaPressed = String(tools[button.dataset.draw] === tool);
    byId("drawing").hidden = !tool;
    byId("finish-drawing").hidden = byId("undo-corner").hidden = tool !== tools.polygon;
    map.getContainer().classList.toggle("is-drawing", isDrawing());
  }
  for (const button of buttons) {
    button.onclick = () => {
      const chosen = tools[button.dataset.draw];
      const wasOn = chosen.enabled();
      tool?.disable();
      if (!wasOn) chosen.enable();
      show();
    };
  }
  byId("finish-drawing").onclick = () => tool.completeShape();
  byId("undo-corner").onclick = () => tool.deleteLastVertex();
  byId("stop-drawing").onclick = () => tool.disable();
  // Later, so that the click which ends a shape does not also pick the place under it.
  map.on(L.Draw.Event.DRAWSTOP, () => setTimeout(show));
  map.on(L.Draw.Event.CREATED, ({ layer }) => take(inCapForm(layer)));
}

function inCapForm(layer) {
  const point = (at) => [at.lat, at.wrap().lng].map((degrees) => degrees.toFixed(DECIMALS)).join(",");
  if (layer instanceof L.Circle) return `${point(layer.getLatLng())} ${(layer.getRadius() / 1000).toFixed(2)}`;
  return layer.getLatLngs()[0].map(point).join(" ");
}
