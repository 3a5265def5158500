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
const PATIENCE_MS = 20000;
const showLost = (isLost) => document.getElementById("connection-lost")?.toggleAttribute("hidden", !isLost);
document.addEventListener("htmx:configRequest", ({ detail }) => {
  if (detail.headers["X-Background"]) detail.timeout = PATIENCE_MS;
});
document.addEventListener("htmx:afterRequest", ({ detail }) => detail.xhr.status && showLost(detail.xhr.status >= 500));
for (const failure of ["htmx:sendError", "htmx:timeout"]) document.addEventListener(failure, () => showLost(true));

// Replacing what has not changed would take the focus, and a screen reader's place, away for nothing.
const lastShown = new WeakMap();
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (!detail.requestConfig.headers["X-Background"]) return;
  if (lastShown.get(detail.target) === detail.serverResponse) detail.shouldSwap = false;
  lastShown.set(detail.target, detail.serverResponse);
});

// An administrator's menu is longer than the window.
const side = document.querySelector(".side"), current = side?.querySelector("[aria-current]");
if (current?.offsetTop > innerHeight * 0.8) side.scrollTop = current.offsetTop - innerHeight / 2;

document.querySelector("[data-takes-focus]")?.focus();
