// Keeps the speech card in step with the draft.

import { draft, refresh } from "../speech/card.js";
import { save, storedVersion } from "./saving.js";
import { on } from "./sheet.js";

Object.assign(draft, { save, version: storedVersion });
on("saved", refresh);
