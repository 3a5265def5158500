// The editor. Each module looks after one part of the page; this one starts them, and leads on to review.

import { note } from "./areas.js";
import "./chart.js";
import { isDrawing } from "./drawing.js";
import { addIncident } from "./envelope.js";
import "./hazard.js";
import { addresses, allSucceeded } from "./hub.js";
import "./levels.js";
import { byId, reveal, say } from "./page.js";
import "./profile.js";
import { save } from "./saving.js";
import "./search.js";
import { statement, turnTo } from "./sheet.js";
import "./speech.js";
import "./statements.js";

// Ground that the author has begun to give must not be left behind unnoticed.
function unfinished() {
  if (isDrawing()) return [say("stillDrawing"), byId("stop-drawing")];
  if (byId("place").value.trim()) return [say("placeNotAdded"), byId("place")];
  if (byId("coordinates").value.trim()) return [say("shapeNotAdded"), byId("coordinates")];
  return [];
}

byId("review").onclick = async () => {
  addIncident();
  if (!(await allSucceeded())) return;
  const [reason, control] = unfinished();
  if (reason) {
    note.textContent = reason;
    reveal(control);
  } else if (await save()) location.assign(addresses.review);
  else byId("unsaved").focus();
};

document.addEventListener("keydown", ({ key, target, isComposing }) => {
  if (key === "Enter" && !isComposing && target.dataset.enter) byId(target.dataset.enter).click();
});

turnTo(statement);
byId("review").disabled = false; // Until now, a click would have been lost.
byId("editor").dataset.ready = "yes";
