// Lists of names and values: parameters, event codes and geocodes.

import { bind } from "./fields.js";
import { clone } from "./page.js";
import { changed, without } from "./sheet.js";

export function showPairs(root, owner, { hide = () => false, after } = {}) {
  for (const group of root.querySelectorAll("[data-pairs]")) {
    const pairs = owner[group.dataset.pairs];
    const rows = group.querySelector("[data-rows]");
    const add = group.querySelector("[data-add]");

    function row(pair) {
      const element = clone("pair");
      bind(element, pair, after);
      element.querySelector("[data-remove]").onclick = () => {
        without(pairs, pair);
        element.remove();
        add.focus();
        after?.();
        changed();
      };
      return element;
    }
    rows.replaceChildren(...pairs.filter((pair) => !hide(pair)).map(row));
    add.onclick = () => {
      pairs.push(["", ""]);
      rows.appendChild(row(pairs.at(-1))).querySelector("input").focus();
    };
  }
}
