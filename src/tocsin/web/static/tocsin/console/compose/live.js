// What follows the stored draft. It runs apart from saving, so that counting a million people delays nothing.

import { ask } from "./hub.js";
import { byId, make, say } from "./page.js";
import { on } from "./sheet.js";

// Calls `refresh` now and after each save, never twice at once.
export function followSaves(refresh) {
  let isRunning = false;
  let isDue = false;
  async function run() {
    isDue = true;
    if (isRunning) return;
    isRunning = true;
    while (isDue) {
      isDue = false;
      await refresh(() => isDue);
    }
    isRunning = false;
  }
  on("saved", run);
  run();
}

const panel = byId("live");

function show(html) {
  const wasOpen = new Map([...panel.querySelectorAll("details")].map((fold) => [fold.dataset.key, fold.open]));
  // The hub's templates wrote this, and escaped what users wrote.
  panel.replaceChildren(...new DOMParser().parseFromString(html, "text/html").body.children);
  for (const fold of panel.querySelectorAll("details")) fold.open = wasOpen.get(fold.dataset.key) ?? fold.open;
}

followSaves(async (isOutdated) => {
  panel.ariaBusy = "true";
  try {
    show((await ask("preview", { background: true })).html);
  } catch (error) {
    panel.replaceChildren(make("p", { className: "note warn" }, `${say("noPreview")} ${error.message}`));
  }
  panel.ariaBusy = String(isOutdated());
});
