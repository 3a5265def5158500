// Small helpers for the editor's page.

export const byId = (id) => document.getElementById(id);
export const clone = (name) => document.importNode(byId(`${name}-template`).content.firstElementChild, true);

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export const say = (name, values = {}) => byId("words").dataset[name].replace(/\{(\w+)\}/g, (_, key) => values[key]);

export function announce(text) {
  byId("announcer").textContent = text;
}

export function chip(text, sign, ariaLabel, onclick) {
  return make("li", {}, make("button", { className: "small", ariaLabel, onclick }, text, make("span", { ariaHidden: "true" }, sign)));
}

export function reveal(control) {
  for (let fold = control.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  control.focus();
}

// Hands each chosen file to `take`. The button stands in for the browser's own, which cannot be labelled.
export function chooseFile(button, input, take) {
  button.onclick = () => input.click();
  input.onchange = () => {
    const [file] = input.files;
    input.value = "";
    if (file) take(file);
  };
}
