// The card in which each language is heard, recorded or uploaded.

import { MOST_SECONDS, readable, startRecording } from "./microphone.js";

const card = document.getElementById("speech");
const words = card.dataset;
const list = card.querySelector("[data-list]");
let shown;
let take; // The recording that is under way.

// The editor replaces these: it has a draft to save first, and a version that moves.
export const draft = { save: async () => true, version: () => words.version };

export async function refresh() {
  const html = await ask(words.languages, { headers: { "X-Background": "yes" } }).then(
    async (reply) => (await reply.json()).html,
    () => shown,
  );
  if (html === undefined) list.textContent = words.offline;
  if (html === shown || take) return;
  shown = html;
  // The hub's templates wrote this, and escaped what users wrote.
  list.replaceChildren(...new DOMParser().parseFromString(html, "text/html").body.children);
}

async function ask(url, options) {
  const reply = await fetch(url, { redirect: "manual", ...options }).catch(() => null);
  if (reply?.ok) return reply;
  const answer = await reply?.json().catch(() => null);
  throw new Error(answer?.problem ?? (reply?.status === 413 ? words.tooLarge : words.offline));
}

// The row may have been drawn again while something was awaited, so it is found by its language each time.
const part = (language, selector) => list.querySelector(`[data-speaks="${CSS.escape(language)}"] ${selector}`);

function tell(language, role, text) {
  const place = part(language, `[role=${role}]`);
  if (place) Object.assign(place, { hidden: !text, textContent: text });
}

async function saved() {
  if (!(await draft.save())) throw new Error(words.unsaved);
  await refresh();
}

// A recording is an edit, so the page is loaded again to show the alert as it now stands.
async function edit(url, language, file) {
  await saved();
  const body = new FormData();
  body.append("language", language);
  body.append("version", draft.version());
  if (file) body.append("file", file, "recording");
  const token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1] ?? words.csrf;
  const main = Object.assign(document.querySelector("main"), { inert: true });
  try {
    await ask(url, { method: "POST", headers: { "X-CSRFToken": token }, body });
  } catch (error) {
    main.inert = false;
    throw error;
  }
  sessionStorage.recorded = language;
  location.reload();
}

async function send(language, file) {
  tell(language, "status", words.sending);
  const sound = await readable(file).catch(() => Promise.reject(new Error(words.unreadable)));
  await edit(words.record, language, sound);
}

function showTake(language) {
  for (const button of list.querySelectorAll("[data-does]")) {
    const endsIt = ["keep", "discard"].includes(button.dataset.does);
    const isOwn = button.closest("[data-speaks]").dataset.speaks === language;
    button.hidden = take ? !(endsIt && isOwn) : endsIt;
  }
  part(language, `[data-does=${take ? "keep" : "record"}]`).focus();
  tell(language, "status", take ? words.recording : "");
}

function endTake(language) {
  const { stop, timer } = take;
  take = undefined;
  clearTimeout(timer);
  showTake(language);
  return stop();
}

const actions = {
  async listen(language) {
    await saved();
    tell(language, "status", words.speaking);
    const url = `${words.listen}?${new URLSearchParams({ language, version: draft.version() })}`;
    await ask(url, { headers: { Range: "bytes=0-1" } }); // A player would not say why it failed.
    tell(language, "status", "");
    // A browser may refuse to start by itself. The player's own button still works.
    await Object.assign(part(language, "audio"), { src: url, hidden: false }).play().catch(() => {});
  },
  async record(language) {
    if (!navigator.mediaDevices) throw new Error(words.insecure);
    await saved();
    const stop = await startRecording().catch(() => Promise.reject(new Error(words.noMicrophone)));
    if (take) return stop(); // A double click.
    take = { stop, timer: setTimeout(() => attempt(language, actions.keep), MOST_SECONDS * 1000) };
    part(language, "details").open = true;
    showTake(language);
  },
  keep: async (language) => send(language, await endTake(language)),
  discard: endTake,
  upload: (language) => part(language, "[type=file]").click(),
  remove: (language) => edit(words.remove, language),
};

async function attempt(language, action) {
  for (const player of list.querySelectorAll("audio")) player.pause();
  tell(language, "alert", "");
  try {
    await action(language);
  } catch (error) {
    tell(language, "status", "");
    tell(language, "alert", error.message);
  }
}

const languageAt = (element) => element.closest("[data-speaks]").dataset.speaks;

list.addEventListener("click", ({ target }) => {
  if (target.dataset.does) attempt(languageAt(target), actions[target.dataset.does]);
});
list.addEventListener("change", ({ target }) => {
  const [file] = target.files;
  target.value = "";
  if (file) attempt(languageAt(target), (language) => send(language, file));
});
addEventListener("beforeunload", (event) => take && event.preventDefault());

refresh().then(() => {
  if (sessionStorage.recorded) part(sessionStorage.recorded, "button")?.focus();
  delete sessionStorage.recorded;
});
