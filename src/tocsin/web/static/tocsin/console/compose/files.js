// Attached and linked files, of a statement or of one language.

import { bind } from "./fields.js";
import { ask, attempt } from "./hub.js";
import { chooseFile, clone, say } from "./page.js";
import { save } from "./saving.js";
import { changed, without } from "./sheet.js";

const OUR_OWN = /\/attachments\/[-0-9a-f]{36}$/;

export function showFiles(root, owner) {
  const part = (name) => root.querySelector(`[data-files] [data-${name}]`);

  function row(resource) {
    const element = describe(resource);
    element.querySelector("[data-remove]").onclick = () => {
      without(owner.resources, resource);
      element.remove();
      part("upload").focus();
      changed();
    };
    return element;
  }
  function add(resource) {
    owner.resources.push(resource);
    part("rows").appendChild(row(resource)).querySelector("input").focus();
    changed();
  }
  async function takeSnapshot() {
    if (!(await save())) throw new Error(say("unsaved"));
    add(await ask("snapshot", { form: { wanted: "yes" } }));
  }

  part("rows").replaceChildren(...owner.resources.map(row));
  chooseFile(part("upload"), root.querySelector("[data-files] [type=file]"), (file) =>
    attempt(part("problem"), async () => add(await ask("attach", { form: { file } }))),
  );
  part("link").onclick = () => add({ description: "", mime_type: "", size: "", uri: "", deref_uri: "", digest: "" });
  if (part("snapshot")) part("snapshot").onclick = () => attempt(part("problem"), takeSnapshot);
}

function describe(resource) {
  const element = clone("file");
  bind(element, resource);
  const facts = [resource.mime_type, resource.size && say("bytes", { number: Number(resource.size).toLocaleString() })];
  element.querySelector("[data-about]").textContent = facts.filter(Boolean).join(", ") || say("fileDetails");
  element.querySelector("details").open = !resource.uri && !resource.deref_uri;
  const [path] = resource.uri.match(OUR_OWN) ?? [];
  if (path) Object.assign(element.querySelector("a"), { href: path, hidden: false });
  if (path && resource.mime_type.startsWith("image/")) Object.assign(element.querySelector("img"), { src: path, hidden: false });
  return element;
}
