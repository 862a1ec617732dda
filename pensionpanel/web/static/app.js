// What every page has: single keys, forms that keep their input when refused, and the progress of jobs.

const help = document.querySelector("#keys");
const typing = (element) => element.matches("select, textarea, input:not([type=checkbox])");

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") document.activeElement.blur();
  // A key that is held down must not settle one figure after another.
  if (event.repeat || event.ctrlKey || event.metaKey || event.altKey || typing(event.target) || help?.open) return;
  const key = event.key.toLowerCase();
  const target = [...document.querySelectorAll("[data-key]")].find((it) => it.dataset.key.split(" ").includes(key));
  if (!target) return;
  event.preventDefault();
  if (typing(target)) target.focus();
  else target.click();
});

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-help]")) help.showModal();
  if (target === help) help.close();
  if (target.closest("[data-back]")) history.back();
  target.closest("[data-dismiss]")?.parentElement.remove();
  const row = target.closest("tr[data-href]");
  if (row && !target.closest("a, button, input") && !getSelection().toString()) location = row.dataset.href;
});

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-submits]")) target.form.requestSubmit();
});

// Enter presses a form's first button, unless the box names another.
document.addEventListener("keydown", (event) => {
  const { dataset, form } = event.target;
  if (event.key !== "Enter" || !dataset.enter) return;
  event.preventDefault();
  form.requestSubmit([...form.elements].find((it) => it.matches("button") && it.value === dataset.enter));
});

document.addEventListener("focusin", async ({ target }) => {
  if (!target.matches("[data-plans]") || target.list.options.length) return;
  const names = await fetch("/plan-names").then((response) => response.json());
  target.list.replaceChildren(...names.map((name) => new Option("", name)));
});

function go(address) {
  const next = new URL(address, location);
  const samePage = next.hash && next.pathname === location.pathname && next.search === location.search;
  location.assign(next);
  if (samePage) location.reload();
}

function refuse(form, message, stale) {
  const note = document.createElement("p");
  note.className = "note error";
  note.role = "alert";
  note.textContent = `${message} `;
  if (stale) {
    const again = new URL(location);
    if (form.elements.value?.value) again.searchParams.set("typed", form.elements.value.value);
    note.append(Object.assign(document.createElement("a"), { href: again, textContent: "See where it stands now" }));
  }
  document.querySelector("[data-refusal]")?.remove();
  note.dataset.refusal = "";
  const own = form.matches("[data-errors]") ? form : form.querySelector("[data-errors]");
  (own ?? document.querySelector("main [data-errors]") ?? document.querySelector(".panel") ?? document.querySelector("main")).prepend(note);
  note.scrollIntoView({ block: "nearest" });
}

let sending = false;
addEventListener("pageshow", () => (sending = false));

document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.getAttribute("method") !== "post" || "plain" in form.dataset) return;
  event.preventDefault();
  if (sending) return;
  const body = new FormData(form, event.submitter);
  const bytes = [...body.values()].reduce((sum, value) => sum + (value.size ?? 0), 0);
  if (bytes > form.dataset.megabytes * 1e6) {
    return refuse(form, `An upload may be at most ${form.dataset.megabytes} MB (review.upload_limit_mb).`);
  }
  sending = true;
  try {
    const response = await fetch(form.getAttribute("action"), {
      method: "POST",
      body,
      headers: { Accept: "application/json" },
    });
    const answer = await response.json();
    if (response.ok) return go(answer.location);
    refuse(form, answer.error, response.status === 409);
  } catch {
    refuse(form, "The app did not answer, so this may not have been saved. Is it still running?");
  }
  sending = false;
});

async function follow(banner) {
  const status = await fetch("/jobs").then((response) => response.json()).catch(() => null);
  if (!status || status.doing) {
    if (status) banner.textContent = `${status.doing}…`;
    return setTimeout(follow, 800, banner);
  }
  if (document.querySelector("[data-follows-jobs]")) return location.reload();
  banner.classList.remove("busy");
  banner.textContent = status.failures.length ? "Done, with failures: see the overview." : "Done. The panel is up to date.";
}

const banner = document.querySelector(".working");
if (banner) setTimeout(follow, 400, banner);
