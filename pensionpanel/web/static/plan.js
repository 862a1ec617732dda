// The form for a plan's fact says what the chosen fact means and what it takes.

const form = document.querySelector("[data-fact]");
const meaning = form.querySelector("p[data-meaning]");

form.elements.name.addEventListener("change", ({ target }) => {
  const chosen = target.selectedOptions[0].dataset;
  meaning.textContent = chosen.meaning ?? "";
  meaning.hidden = !chosen.meaning;
  form.elements.value.placeholder = chosen.accepts ?? "";
});
