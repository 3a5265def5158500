// Areas from coordinates, GeoJSON and the saved ones.

import { addAreas, note } from "./areas.js";
import { ask, attempt } from "./hub.js";
import { byId, chooseFile, say } from "./page.js";
import { statement, tell } from "./sheet.js";

// Resolves to whether the hub had areas to add.
export function fetchAreas(address, request, { look = true } = {}) {
  const target = statement;
  return attempt(note, async () => {
    const { areas, notes = [] } = await ask(address, request);
    addAreas(target, areas);
    if (notes.length) note.textContent = notes.join(" ");
    if (look) tell("look");
  });
}

byId("add-shape").onclick = async () => {
  const typed = byId("coordinates");
  const isAdded = await fetchAreas("shape", { form: { shape: typed.value } });
  typed.ariaInvalid = isAdded ? null : "true";
  if (isAdded) typed.value = "";
};

chooseFile(byId("upload-geojson"), byId("geojson"), (file) => fetchAreas("shape", { form: { file } }));

byId("use-saved-area").onclick = () => {
  const id = byId("saved-area").value;
  if (id) fetchAreas("savedArea", { query: { id } });
  else note.textContent = say("noSavedArea");
};

byId("save-area").onclick = () =>
  attempt(byId("area-saved"), async () => {
    const { id, name } = await ask("savedArea", { json: { name: byId("area-name").value, areas: statement.areas } });
    byId("saved-area").querySelector(`[value="${id}"]`)?.remove();
    byId("saved-area").add(new Option(name, id, false, true));
    byId("area-name").value = "";
    byId("area-saved").textContent = say("areaSaved", { name });
  });
