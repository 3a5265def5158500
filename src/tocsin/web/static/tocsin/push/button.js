// Turns warnings on and off in this browser. The button stays hidden where it could not work.

import * as push from "./subscription.js";

const box = document.getElementById("push");
const button = box.querySelector("button");
const status = box.querySelector("[role=status]");
const given = box.dataset;
let isOn = false;
let isBusy = false;

function show(on, remark = on ? given.on : "") {
  isOn = on;
  button.textContent = on ? given.stop : given.start;
  status.textContent = remark;
  box.hidden = false;
}

async function turn() {
  if (isOn) {
    await push.unsubscribe();
    return show(false);
  }
  const subscription = await push.subscribe(given.key);
  if (!subscription) return show(false, given.blocked);
  await push.post(given.url, subscription);
  show(true);
}

button.addEventListener("click", async () => {
  if (isBusy) return;
  isBusy = true;
  await turn().catch((error) => show(isOn, `${given.failed} ${error.detail ?? ""}`));
  isBusy = false;
});

if (push.isSupported) {
  push.current().then(async (own) => show(Boolean(own) && given.known.includes(await push.fingerprint(own))));
}
