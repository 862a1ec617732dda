// A report's page with marks on it. Boxes come in the PDF's points; the page's frame turns them into shares of the image.

const viewer = document.querySelector(".viewer");
const part = (name) => viewer.querySelector(name);
const [pane, sheet, image, message, number] = [".window", ".sheet", "img", ".message", "input"].map(part);
const home = JSON.parse(viewer.dataset.source);
const WIDEST = 1150;
const NARROWEST = 720;
let source, frame;
let zoom = Number(sessionStorage.zoom) || 1;
let turn = 0;

async function json(address) {
  const response = await fetch(address, { headers: { Accept: "application/json" } });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

function place(className, [x0, top, x1, bottom]) {
  const [a, b, c, d, e, f] = frame;
  const corners = [[x0, top], [x1, top], [x0, bottom], [x1, bottom]];
  const xs = corners.map(([x, y]) => 100 * (a * x + c * y + e));
  const ys = corners.map(([x, y]) => 100 * (b * x + d * y + f));
  const [left, upper] = [Math.min(...xs), Math.min(...ys)];
  const box = Object.assign(document.createElement("div"), { className });
  Object.assign(box.style, {
    left: `${left}%`,
    top: `${upper}%`,
    width: `${Math.max(...xs) - left}%`,
    height: `${Math.max(...ys) - upper}%`,
  });
  return sheet.appendChild(box);
}

function centre() {
  const mark = sheet.querySelector(".mark.main") ?? ((source.centred || source.cues) && sheet.querySelector(".mark"));
  if (!mark) return pane.scrollTo(0, 0);
  const [inner, outer] = [mark.getBoundingClientRect(), pane.getBoundingClientRect()];
  // Low in the window, so that the column headings above the figure are in view too.
  pane.scrollBy(inner.left + inner.width / 2 - outer.left - outer.width / 2, inner.top - outer.top - outer.height * 0.6);
}

function fit() {
  sheet.style.width = `${Math.max(Math.min(pane.clientWidth - 32, WIDEST), NARROWEST) * zoom}px`;
}

function say(text) {
  message.textContent = text;
  message.hidden = !text;
  sheet.hidden = Boolean(text);
}

async function show(next) {
  const mine = ++turn;
  source = next;
  Object.assign(part(".name"), { textContent: source.name, href: `${source.report}?page=${source.page}` });
  part(".paging").hidden = !source.page;
  sheet.querySelectorAll("div").forEach((box) => box.remove());
  if (!source.page) return say(source.instead);
  number.value = source.page;
  part(".pages").textContent = source.pages ? `of ${source.pages}` : "";
  say("");
  fit();
  viewer.classList.add("loading");
  try {
    const found = await json(`${source.report}/pages/${source.page}`);
    if (mine !== turn) return;
    image.src = found.image;
    await image.decode();
    if (mine !== turn) return;
    frame = found.matrix;
    if ("picks" in viewer.dataset && source.report === home.report) offerNumbers(found);
    for (const mark of source.marks) if (mark.page === source.page) place(`mark ${mark.kind}`, mark.box);
    markCues(found.lines);
    centre();
    viewer.dispatchEvent(new CustomEvent("shown", { bubbles: true, detail: source }));
  } catch (error) {
    if (mine === turn) say(`This page cannot be shown: ${error.message}`);
    return;
  } finally {
    if (mine === turn) viewer.classList.remove("loading");
  }
  // The page that is likeliest to be wanted next is drawn while the analyst reads this one.
  const onward = source.page < source.pages && `${source.report}/pages/${source.page + 1}`;
  const ahead = mine === 1 ? viewer.dataset.ahead : onward;
  if (ahead) json(ahead).then((found) => (new Image().src = found.image), () => {});
}

// Of the lines that name what is looked for, those with a figure; failing these, all.
function markCues(lines) {
  const named = lines.filter(({ text }) => source.cues?.some((cue) => text.includes(cue)));
  const figured = named.filter(({ text }) => /\d[,.]\d|\d ?(%|percent)/.test(text));
  for (const { box } of figured.length ? figured : named) place("mark cue", box);
}

function offerNumbers(found) {
  for (const { text, box } of found.numbers) {
    const word = place("word", box);
    word.title = `Enter ${text}`;
    word.addEventListener("click", () => {
      sheet.querySelector(".picked")?.remove();
      place("mark picked", box);
      const detail = { text, box, page: source.page, scale: found.scale };
      viewer.dispatchEvent(new CustomEvent("picked", { bubbles: true, detail }));
    });
  }
}

function goTo(page) {
  if (Number.isInteger(page) && page >= 1 && page <= (source.pages ?? Infinity)) show({ ...source, page });
  else number.value = source.page;
}

document.addEventListener("click", ({ target }) => {
  const { show: other, page, step, zoom: factor } = target.closest("button")?.dataset ?? {};
  if (other) show(other === "home" ? home : JSON.parse(other));
  if (page) goTo(Number(page));
  if (step) goTo(source.page + Number(step));
  if (factor) {
    sessionStorage.zoom = zoom = Math.min(3, Math.max(0.5, zoom * factor));
    fit();
    centre();
  }
});
number.addEventListener("change", () => goTo(Number(number.value)));
addEventListener("resize", fit);
show(home);
