// The box for a figure: shows how what is typed will be understood, and takes numbers clicked on the page.

const box = document.querySelector(".entry");
const form = box.closest("form");
const understood = box.querySelector(".understood");
const scales = box.querySelector(".scales");
const input = (name) => form.elements[name];
const pageScale = input("printed_scale").value;
let answer = {};
let asking = Promise.resolve();
let turn = 0;

async function ask() {
  const mine = ++turn;
  const text = input("value").value.trim();
  for (const button of form.querySelectorAll("[value=accept].accept")) button.disabled = Boolean(text);
  const query = new URLSearchParams(new FormData(form));
  const found = text ? await fetch(`/understood?${query}`).then((it) => it.json()).catch(() => ({})) : {};
  if (mine !== turn) return;
  answer = found;
  understood.textContent = answer.words ?? "";
  understood.className = `understood ${answer.tone ?? ""}`;
  scales.hidden = !answer.scalable;
}

function forgetPlace() {
  for (const name of ["page", "bbox"]) input(name).value = "";
  input("printed_scale").value = pageScale;
  for (const radio of scales.elements) radio.checked = false;
  document.querySelector(".picked")?.remove();
}

form.addEventListener("input", ({ target }) => {
  if (!["value", "scale", "field", "date", "section"].includes(target.name)) return;
  if (!input("value").value) forgetPlace();
  asking = ask();
});

// Where a rate or an amount would do, the number clicked tells which it is.
function matchUnit(text) {
  const choices = [...(input("field").options ?? [])].filter((it) => it.dataset.unit);
  const fitting = choices.filter((it) => (it.dataset.unit === "fraction") === text.includes("%"));
  if (!fitting.length || fitting.some((it) => it.selected)) return;
  const stem = (name) => name.replace(/s?(_rate)?$/, "");
  (fitting.find((it) => stem(it.value) === stem(input("field").value)) ?? fitting[0]).selected = true;
}

async function settleIfSure() {
  const mine = turn;
  await asking;
  if (mine !== turn || !answer.sure) return;
  if (answer.likelier) scales.querySelector(`[value="${answer.likelier}"]`).checked = true;
  form.requestSubmit(box.querySelector("button"));
}

document.addEventListener("picked", ({ detail }) => {
  if (input("value").matches("select")) return;
  matchUnit(detail.text);
  input("value").value = detail.text;
  input("page").value = detail.page;
  input("bbox").value = detail.box.join(" ");
  input("printed_scale").value = detail.scale > 1 ? detail.scale : pageScale;
  for (const radio of scales.elements) radio.checked = false;
  (input("field").value ? input("value") : input("field")).focus();
  asking = ask();
  if ("clickSettles" in form.dataset) settleIfSure();
});

// Enter saves the figure. Where its scale is unclear, the first Enter picks the likelier and a second confirms it.
form.addEventListener("keydown", async (event) => {
  if (event.key !== "Enter" || !event.target.matches("input, [name=value]") || event.target.closest("details")) return;
  event.preventDefault();
  if (event.repeat) return;
  if (!input("value").value.trim()) return event.target.blur();
  await asking;
  const likelier = scales.querySelector(`[value="${answer.likelier}"]`);
  if (!likelier) return form.requestSubmit(box.querySelector("button"));
  likelier.checked = true;
  likelier.focus();
  asking = ask();
});

asking = ask();
