// A heading ticks its column or row.

document.addEventListener("click", ({ target, shiftKey }) => {
  const line = target.closest("[data-line]")?.dataset.line;
  if (line === undefined) return;
  for (const box of document.querySelectorAll("[data-lines]")) {
    box.checked = !line || box.dataset.lines.split(" ").includes(line) || (shiftKey && box.checked);
  }
});
