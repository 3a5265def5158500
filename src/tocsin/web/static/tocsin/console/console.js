// The few behaviours that every console page shares.

document.addEventListener("click", ({ target }) => {
  const toggle = target.closest("[data-toggles]");
  toggle?.setAttribute("aria-expanded", toggle.getAttribute("aria-expanded") !== "true");
  if (target.closest("[data-theme-switch]")) switchTheme();
});

function switchTheme() {
  const root = document.documentElement;
  const isDark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = localStorage.theme = isDark ? "light" : "dark";
}

// The server refuses a repeat in any case; this spares the user its error page after a double click.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post" || event.defaultPrevented) return;
  if (form.dataset.submitted) return event.preventDefault();
  form.dataset.submitted = "yes";
  setTimeout(() => delete form.dataset.submitted, 5000);
});

// A page that refreshes itself must say so when it no longer can.
document.addEventListener("htmx:afterRequest", ({ detail }) => {
  const warning = document.getElementById("connection-lost");
  if (warning && (detail.xhr.status > 0 || !navigator.onLine)) warning.hidden = detail.xhr.status > 0 && detail.xhr.status < 500;
});
document.addEventListener("htmx:sendError", () => document.getElementById("connection-lost")?.removeAttribute("hidden"));

// Replacing what has not changed would take the focus, and a screen reader's place, away for nothing.
const lastShown = new WeakMap();
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (!detail.requestConfig.headers["X-Background"]) return;
  if (lastShown.get(detail.target) === detail.serverResponse) detail.shouldSwap = false;
  lastShown.set(detail.target, detail.serverResponse);
});

document.querySelector("[data-takes-focus]")?.focus();
