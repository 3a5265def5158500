// Keeps an open page true, finds the reader's position, and fetches the map once it is in sight.

const REFRESH_MS = 30000;
const mapElement = document.getElementById("map");
const regions = (page) => [...page.querySelectorAll("[data-live]")];
const shown = new Map(regions(document).map((region) => [region.id, region.innerHTML]));

async function refresh() {
  if (document.hidden) return;
  const lost = document.getElementById("lost");
  try {
    const reply = await fetch(location.href, { cache: "no-cache", signal: AbortSignal.timeout(REFRESH_MS) });
    const page = new DOMParser().parseFromString(await reply.text(), "text/html");
    if (regions(page).length !== shown.size) throw new Error("This is not the hub's page.");
    for (const { id, innerHTML } of regions(page).filter((region) => region.innerHTML !== shown.get(region.id))) {
      shown.set(id, (document.getElementById(id).innerHTML = innerHTML));
      if (id === "list") mapElement?.dispatchEvent(new Event("news"));
    }
    document.title = page.title;
    lost.hidden = true;
  } catch {
    lost.hidden = false;
  }
}

function locate({ currentTarget: { form } }) {
  const go = ({ coords }) => {
    form.area.value = `${coords.latitude.toFixed(4)},${coords.longitude.toFixed(4)}`;
    form.submit();
  };
  const fail = () => (form.querySelector("[role=status]").textContent = form.dataset.failed);
  navigator.geolocation.getCurrentPosition(go, fail, { enableHighAccuracy: true, timeout: 15000 });
}

if (shown.size) {
  setInterval(refresh, REFRESH_MS);
  document.addEventListener("visibilitychange", refresh);
  addEventListener("online", refresh);
}
document.getElementById("locate")?.addEventListener("click", locate);
if (mapElement) {
  const watcher = new IntersectionObserver(async (sightings) => {
    if (!sightings.some((one) => one.isIntersecting)) return;
    watcher.disconnect();
    await import("./map.js").then((map) => map.show(mapElement)).catch(() => (mapElement.hidden = true));
  });
  watcher.observe(mapElement);
}
