// Saves the draft as it changes, one request at a time.

import { showFaults } from "./faults.js";
import { ask } from "./hub.js";
import { byId, say } from "./page.js";
import { on, opening, sheet, tell } from "./sheet.js";

const PAUSE_MS = 500;
const RETRY_MS = 5000;
const PATIENCE_MS = 30000; // Every later save, and Review, waits behind one that hangs.
const CONFLICT = 409;

let version = opening.version;
let edits = 0;
let editsSaved = 0;
let isOvertaken = false;
let timer;
let queue = Promise.resolve();

export const storedVersion = () => version;

// Resolves to whether everything on the page is now stored.
export function save(options) {
  clearTimeout(timer);
  queue = queue.then(() => send(options));
  return queue.then(() => edits === editsSaved);
}

async function send({ background } = {}) {
  if (isOvertaken || edits === editsSaved) return;
  const sending = edits;
  try {
    ({ version } = await ask("save", { json: { version, sheet }, background, patienceMs: PATIENCE_MS }));
  } catch (error) {
    return failed(error);
  }
  editsSaved = sending;
  showFaults();
  if (edits === editsSaved) show("saved", "good");
  tell("saved");
}

function failed({ message, status, faults }) {
  show("unsaved", "bad");
  if (faults) return showFaults(say("invalid"), faults);
  isOvertaken = status === CONFLICT;
  byId("reload").hidden = !isOvertaken;
  showFaults(isOvertaken ? `${message} ${say("stale")}` : message);
  clearTimeout(timer);
  if (!isOvertaken) timer = setTimeout(save, RETRY_MS, { background: true });
}

function show(state, tone) {
  const tag = Object.assign(byId("saving"), { className: `tag ${tone}` });
  if (tag.textContent !== say(state)) tag.textContent = say(state);
}

on("changed", () => {
  edits += 1;
  if (isOvertaken) return;
  show("saving", "");
  clearTimeout(timer);
  timer = setTimeout(save, PAUSE_MS);
});

byId("reload").onclick = () => {
  editsSaved = edits;
  location.reload();
};

addEventListener("beforeunload", (event) => {
  if (edits === editsSaved) return;
  save();
  event.preventDefault();
});
