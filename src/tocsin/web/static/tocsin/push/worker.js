// Shows each pushed warning. Browsers remember this file's address, so it must never move.

// Only the path is used, so that the worker never leaves the site that it came from.
const here = (link) => location.origin + new URL(link || "/", location.origin).pathname;

function read(data) {
  try {
    const warning = data.json();
    if (warning.title || warning.body) return warning;
  } catch {
    // Something is still shown: a push that shows nothing can cost the subscription.
  }
  return { title: location.host };
}

async function show(warning) {
  await registration.showNotification(warning.title, {
    body: warning.body,
    lang: warning.language,
    icon: "../bell.svg",
    // A correction takes the place of what it corrects, and sounds again.
    tag: warning.thread,
    renotify: Boolean(warning.thread),
    requireInteraction: warning.urgent,
    data: here(warning.link),
  });
  if (warning.receipt) {
    await fetch(here(warning.receipt), { method: "POST", body: new URLSearchParams({ shown: 1 }) }).catch(() => {});
  }
}

async function renew(old, fresh) {
  if (!old) return;
  const body = JSON.stringify({ old, new: fresh ?? (await registration.pushManager.subscribe(old.options)) });
  await fetch("/push/change", { method: "POST", headers: { "Content-Type": "application/json" }, body });
}

addEventListener("install", () => skipWaiting());

addEventListener("push", (event) => event.waitUntil(show(read(event.data))));

addEventListener("notificationclick", (event) => {
  event.notification.close();
  event.waitUntil(clients.openWindow(event.notification.data));
});

addEventListener("pushsubscriptionchange", (event) => {
  event.waitUntil(renew(event.oldSubscription, event.newSubscription));
});
