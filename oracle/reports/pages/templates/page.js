// Sorting, filtering and copying. The page is complete without them.
"use strict";

const byId = (id) => document.getElementById(id);
const sectionOf = (row) => byId(row.querySelector("a").hash.slice(1));

function button(text, action) {
  const made = Object.assign(document.createElement("button"), { type: "button", textContent: text });
  made.addEventListener("click", () => action(made));
  return made;
}

function makeSortable(table, rows) {
  const words = new Intl.Collator("en", { numeric: true });
  const headings = [...table.tHead.rows[0].cells];
  headings.forEach((heading, column) => {
    const isKeyed = rows.some((row) => "key" in row.cells[column].dataset);
    const sort = () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      const compare = (one, other) => {
        if (!isKeyed) return sign * words.compare(one.textContent, other.textContent);
        const [a, b] = [one.dataset.key, other.dataset.key];
        // Cells with no number come last, either way.
        return (a === undefined) - (b === undefined) || sign * (a - b) || 0;
      };
      headings.forEach((each) => each.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      table.tBodies[0].append(...[...rows].sort((a, b) => compare(a.cells[column], b.cells[column])));
    };
    heading.replaceChildren(button(heading.textContent, sort));
  });
}

function makeFilterable(rows) {
  const texts = rows.map((row) => [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase());
  const filter = () => {
    const words = byId("find").value.toLowerCase().split(/\s+/);
    const verdict = byId("verdict").value;
    rows.forEach((row, i) => {
      const fits = words.every((word) => texts[i].includes(word)) && (!verdict || row.dataset.verdict === verdict);
      row.hidden = sectionOf(row).hidden = !fits;
    });
    byId("shown").textContent = `${rows.filter((row) => !row.hidden).length} of ${rows.length} shown`;
  };
  byId("find").addEventListener("input", filter);
  byId("verdict").addEventListener("change", filter);
  for (const id of ["open", "close"]) {
    byId(id).addEventListener("click", () => rows.forEach((row) => (sectionOf(row).open = id === "open")));
  }
  filter();
}

function reveal(hash) {
  const section = byId(hash.slice(1));
  if (!section?.matches("details")) return;
  section.open = true;
  section.hidden = false;
  section.scrollIntoView();
  section.querySelector("summary").focus({ preventScroll: true });
}

function makeCopyable(text) {
  const copier = button("Copy", async (pressed) => {
    getSelection().selectAllChildren(text);
    try {
      await navigator.clipboard.writeText(text.textContent);
      pressed.textContent = "Copied";
    } catch {
      pressed.textContent = "Selected: now copy it";
    }
  });
  copier.className = "copier";
  copier.setAttribute("aria-live", "polite");
  copier.addEventListener("blur", () => (copier.textContent = "Copy"));
  text.previousElementSibling.append(copier);
}

const summary = document.querySelector("table.summary");
if (summary) {
  const rows = [...summary.tBodies[0].rows];
  makeSortable(summary, rows);
  makeFilterable(rows);
  document.querySelector(".controls").hidden = false;
  summary.addEventListener("click", (event) => {
    const link = event.target.closest("a");
    if (link) setTimeout(() => reveal(link.hash));
  });
}
document.querySelectorAll(".copy pre").forEach(makeCopyable);
addEventListener("hashchange", () => reveal(location.hash));
reveal(location.hash);
