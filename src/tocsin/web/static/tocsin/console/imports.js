// Checks a file as soon as it is chosen, and shows how far the hub has come with it.

const byId = (id) => document.getElementById(id);
const form = byId("import");
const { file } = form.elements;
const [progress, bar] = [byId("progress"), byId("bar")];
// Each check sends the whole file, so a large one is checked again only when asked.
const QUICK_BYTES = 2_000_000;
let polling, changedId, lastName;

const size = () => file.files[0]?.size ?? 0;

function show(doing, done, total) {
  bar.labels[0].textContent = total ? `${doing}: ${Math.floor((100 * done) / total)}%` : doing;
  if (total) bar.value = done / total;
  else bar.removeAttribute("value");
}

async function poll() {
  const reply = await fetch(progress.dataset.url, { headers: { "X-Background": "1" } });
  const { doing, done, total } = await reply.json();
  if (doing) show(doing, done, total);
}

function setBusy(isBusy) {
  progress.hidden = !isBusy;
  file.inert = byId("outcome").inert = isBusy;
  byId("outcome").ariaBusy = isBusy;
  clearInterval(polling);
  if (isBusy) polling = setInterval(() => poll().catch(() => {}), 500);
}

// Or choosing the same file again, once it is mended, would be no change.
file.addEventListener("click", () => (file.value = ""));

// What was said of one file would garble or misplace another.
file.addEventListener("change", () => {
  const name = file.files[0]?.name ?? lastName;
  if (lastName && name !== lastName) {
    for (const field of form.querySelectorAll("details :is(input, select)")) field.value = "";
  }
  lastName = name;
});

form.addEventListener("change", ({ target }) => {
  if (!size() || (target !== file && (target.tagName !== "SELECT" || size() > QUICK_BYTES))) return;
  changedId = target === file ? undefined : target.id;
  byId("check").click();
});

form.addEventListener("htmx:beforeRequest", (event) => {
  byId("not-sent").hidden = true;
  byId("too-large").hidden = size() <= Number(file.dataset.mostBytes);
  if (!byId("too-large").hidden) return event.preventDefault();
  show(progress.dataset.sending);
  setBusy(true);
  const { xhr } = event.detail;
  xhr.upload.addEventListener("progress", ({ loaded, total }) => show(progress.dataset.sending, loaded, total));
  xhr.upload.addEventListener("load", () => show(progress.dataset.reading));
  xhr.addEventListener("loadend", () => {
    setBusy(false);
    byId("not-sent").hidden = xhr.status === 200;
    (byId(changedId) ?? form.querySelector("[data-takes-focus]") ?? file).focus();
    changedId = undefined;
  });
});
