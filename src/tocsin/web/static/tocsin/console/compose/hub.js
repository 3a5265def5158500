// Asking the hub. Every failure is an Error whose message can be shown.

import { byId, say } from "./page.js";

export const addresses = byId("addresses").dataset;
const underWay = new Set();

export async function ask(name, { query, json, form, background, patienceMs } = {}) {
  const headers = { "X-CSRFToken": csrfToken(), ...(background && { "X-Background": "yes" }) };
  const body = json ? JSON.stringify(json) : form && formData(form);
  const url = addresses[name] + (query ? `?${new URLSearchParams(query)}` : "");
  const signal = patienceMs && AbortSignal.timeout(patienceMs);
  const reply = await fetch(url, { method: body ? "POST" : "GET", headers, body, signal, redirect: "manual" }).catch(() => null);
  const answer = await reply?.json().catch(() => undefined);
  if (reply?.ok && answer !== undefined) return answer;
  throw Object.assign(new Error(answer?.problem ?? say(cause(reply))), { status: reply?.status, faults: answer?.faults });
}

// Runs something that will change the sheet, and shows its failure in `place`. Leaving waits for it.
export function attempt(place, work) {
  place.textContent = "";
  const done = work().then(
    () => true,
    (error) => {
      place.textContent = error.message;
      place.scrollIntoView({ block: "nearest" });
      return false;
    },
  );
  underWay.add(done);
  return done.finally(() => underWay.delete(done));
}

export const allSucceeded = async () => (await Promise.all(underWay)).every(Boolean);

function cause(reply) {
  if (reply?.type === "opaqueredirect") return "signedOut";
  if (reply?.status === 413) return "tooLarge";
  return !reply || reply.ok || reply.status >= 500 ? "offline" : "refused";
}

// Signing in again, in another tab, changes the cookie.
const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1] ?? addresses.csrf;

function formData(fields) {
  const data = new FormData();
  for (const [name, value] of Object.entries(fields)) data.append(name, value);
  return data;
}
