// Paging through a report: the list of figures and the address follow the page in view, and text can be found.

document.addEventListener("shown", ({ detail }) => {
  const address = new URL(location);
  address.searchParams.set("page", detail.page);
  history.replaceState(null, "", address);
  for (const input of document.querySelectorAll("[data-page-in-view]")) input.value = detail.page;
  for (const chip of document.querySelectorAll(".chips [data-page]")) {
    chip.ariaCurrent = Number(chip.dataset.page) === detail.page ? "page" : null;
  }
  const groups = [...document.querySelectorAll("[data-on-page]")];
  for (const group of groups) group.hidden = Number(group.dataset.onPage) !== detail.page;
  document.querySelector("[data-none-on-page]")?.toggleAttribute("hidden", groups.some((group) => !group.hidden));
});

const finder = document.querySelector("[data-find]");
const hits = document.querySelector(".hits");

function hitButton({ page, words }) {
  const button = Object.assign(document.createElement("button"), { type: "button", className: "link" });
  button.dataset.page = page;
  button.append(Object.assign(document.createElement("b"), { textContent: `Page ${page}` }), ` …${words}…`);
  return button;
}

finder.addEventListener("input", () => (hits.hidden = true));
finder.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (!finder.elements.text.value.trim()) return;
  hits.hidden = false;
  hits.textContent = "Looking…";
  const address = `${finder.dataset.find}?${new URLSearchParams(new FormData(finder))}`;
  const found = await fetch(address, { headers: { Accept: "application/json" } })
    .then((response) => response.json())
    .catch(() => ({ error: "The app did not answer." }));
  if (!found.length) return (hits.textContent = found.error ?? "Not found. Scanned pages are not searched.");
  hits.replaceChildren(...found.map(hitButton));
  hits.firstChild.focus();
  hits.firstChild.click();
});
