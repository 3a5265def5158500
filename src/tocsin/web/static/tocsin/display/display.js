// Asks the hub what is in force, and never lets its silence pass for an absence of warnings.

import { Alarm } from "./alarm.js";
import { show } from "./stage.js";

const ASK_EVERY_MS = 3000;
const PATIENCE_MS = 10000;
const LOST_AFTER_MS = 20000;
const LOST_TONES_HZ = [330, 220];

const { body } = document;
const part = (id) => document.getElementById(id);
const clock = new Intl.DateTimeFormat("en-GB", {
  timeZone: body.dataset.zone, day: "numeric", month: "short", hour: "2-digit", minute: "2-digit",
});
const alarm = "alarm" in body.dataset ? new Alarm(drawButtons) : null;

let alerts = null;
let heardAt = Date.now();
let hubAhead = 0; // This computer's clock may be years out.

async function ask() {
  const giveUp = new AbortController();
  const timer = setTimeout(() => giveUp.abort(), PATIENCE_MS);
  try {
    const reply = await fetch(body.dataset.state + location.search, { signal: giveUp.signal, cache: "no-store" });
    const state = await reply.json();
    if (reply.ok && Array.isArray(state.alerts)) {
      [alerts, heardAt, hubAhead] = [state.alerts, Date.now(), state.now * 1000 - Date.now()];
    }
  } catch {} // It shows as the time since `heardAt`.
  clearTimeout(timer);
  setTimeout(ask, ASK_EVERY_MS);
  draw();
}

function draw() {
  const now = Date.now() + hubAhead;
  const isLost = Math.abs(Date.now() - heardAt) > LOST_AFTER_MS;
  const live = (alerts ?? []).filter((alert) => alert.expires * 1000 > now);
  if (isLost && part("lost").hidden && alarm && !alarm.isRinging) alarm.ring(1, LOST_TONES_HZ);
  body.classList.toggle("adrift", isLost);
  part("lost").hidden = !isLost;
  part("since").hidden = alerts === null;
  part("since").lastElementChild.textContent = clock.format(heardAt + hubAhead);
  part("starting").hidden = alerts !== null || isLost;
  part("calm").hidden = alerts === null || isLost || live.length > 0;
  part("clock").textContent = clock.format(now);
  show(live);
  if (alerts) alarm?.follow(live.filter((alert) => alert.alarm).map((alert) => alert.key));
}

function drawButtons() {
  part("unmute").hidden = !alarm.isBlocked;
  part("silence").hidden = !alarm.isRinging;
  part("try").hidden = alarm.isBlocked || alarm.isRinging;
  body.classList.toggle("sounding", alarm.isRinging);
}

function pressed(event) {
  if (alarm.isBlocked) alarm.unblock();
  else if (alarm.isRinging) alarm.silence();
  else if (event.type === "click" && event.target === part("try")) alarm.ring(2);
}

function stayAwake() {
  if (!document.hidden) navigator.wakeLock?.request("screen").catch(() => {});
}

if (alarm) {
  addEventListener("click", pressed);
  // On a button or a link, these two keys also click.
  addEventListener("keydown", (event) => {
    const clicks = ["Enter", " "].includes(event.key) && event.target.closest("button, a");
    if (!clicks && !event.repeat) pressed(event);
  });
}
part("fill").hidden = !document.fullscreenEnabled;
part("fill").onclick = () => (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen());
document.addEventListener("visibilitychange", stayAwake);
stayAwake();
if (alarm) drawButtons();
setInterval(draw, 1000);
ask();
