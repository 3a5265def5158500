// Puts warnings on the screen: one at a time at the largest size that fits, or all in one moving line.

const LARGEST_VMIN = 8;
const SMALLEST_VMIN = 1.5;
const LEAST_SECONDS = 8;
const CHARACTERS_A_SECOND = 14;
const CRAWL_EMS_A_SECOND = 4;

const stage = document.getElementById("stage");
const count = document.getElementById("count");
const isCrawl = document.body.classList.contains("crawl");
let shown = "";
let turning;

export function show(alerts) {
  if (shown === (shown = JSON.stringify(alerts))) return;
  clearTimeout(turning);
  const slides = alerts.flatMap((alert) => alert.texts.map((text) => ({ ...alert, ...text })));
  document.body.dataset.look = slides[0]?.look ?? "";
  stage.hidden = !slides.length;
  stage.replaceChildren();
  count.textContent = "";
  if (slides.length) (isCrawl ? crawl : turnTo)(slides, 0);
}

function turnTo(slides, at) {
  document.body.dataset.look = slides[at].look;
  stage.replaceChildren(article(slides[at]));
  count.textContent = slides.length > 1 ? `${at + 1} / ${slides.length}` : "";
  fit();
  if (slides.length > 1) {
    const seconds = Math.max(LEAST_SECONDS, (slides[at].headline + slides[at].action).length / CHARACTERS_A_SECOND);
    turning = setTimeout(turnTo, seconds * 1000, slides, (at + 1) % slides.length);
  }
}

function fit() {
  for (let size = LARGEST_VMIN; size >= SMALLEST_VMIN; size *= 0.92) {
    stage.style.fontSize = `${size}vmin`;
    if (stage.scrollHeight <= stage.clientHeight) break;
  }
}

function crawl(slides) {
  const line = document.createElement("div");
  line.append(...slides.map(article));
  stage.append(line);
  stage.dir = line.firstChild.matches(":dir(rtl)") ? "rtl" : "ltr";
  const sign = stage.dir === "rtl" ? -1 : 1;
  const ems = (stage.clientWidth + line.offsetWidth) / parseFloat(getComputedStyle(line).fontSize);
  line.animate(
    { transform: [`translateX(${100 * sign}vw)`, `translateX(${-100 * sign}%)`] },
    { duration: (ems / CRAWL_EMS_A_SECOND) * 1000, iterations: Infinity },
  );
}

function article(slide) {
  const made = Object.assign(document.createElement("article"), { lang: slide.language });
  made.dir = "auto";
  made.append(Object.assign(document.createElement("h2"), { textContent: slide.mark + slide.headline }));
  for (const part of ["action", "area", "time", "link"].filter((name) => slide[name])) {
    made.append(Object.assign(document.createElement("p"), { className: part, textContent: slide[part] }));
  }
  return made;
}

if (!isCrawl) new ResizeObserver(fit).observe(stage);
