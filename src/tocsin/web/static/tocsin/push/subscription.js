// This browser's push subscription.

const WORKER = new URL("worker.js", import.meta.url);

export const isSupported = "serviceWorker" in navigator && "PushManager" in window && "Notification" in window;

export async function current() {
  const registration = await navigator.serviceWorker.getRegistration(WORKER);
  return (await registration?.pushManager.getSubscription()) ?? null;
}

// Call it from a click: browsers ask for permission only then. It gives null if that is not granted.
export async function subscribe(key) {
  if ((await Notification.requestPermission()) !== "granted") return null;
  const applicationServerKey = Uint8Array.from(atob(key.replace(/-/g, "+").replace(/_/g, "/")), (c) => c.charCodeAt());
  const { pushManager } = await activated(await navigator.serviceWorker.register(WORKER));
  const earlier = await pushManager.getSubscription();
  // A browser keeps to the key that it first subscribed with, and the hub's may have been replaced.
  if (earlier && `${new Uint8Array(earlier.options.applicationServerKey)}` !== `${applicationServerKey}`) {
    await unsubscribe();
  }
  return pushManager.subscribe({ userVisibleOnly: true, applicationServerKey });
}

export async function unsubscribe() {
  const old = await current();
  if (!old) return;
  await post("/push/change", { old, new: null });
  await old.unsubscribe();
}

export async function post(url, value) {
  const headers = { "Content-Type": "application/json" };
  const reply = await fetch(url, { method: "POST", headers, body: JSON.stringify(value) });
  if (reply.ok) return;
  const { detail = "" } = await reply.json().catch(() => ({}));
  throw Object.assign(new Error(`The hub answered ${reply.status}.`), { detail });
}

export async function fingerprint(subscription) {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(subscription.endpoint));
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

// `serviceWorker.ready` would never settle, since the worker controls no page.
function activated(registration) {
  const worker = registration.active ?? registration.installing ?? registration.waiting;
  return new Promise((resolve, reject) => {
    const look = () => {
      if (worker.state === "activated") resolve(registration);
      if (worker.state === "redundant") reject(new Error("The service worker could not be installed."));
    };
    worker.addEventListener("statechange", look);
    look();
  });
}
