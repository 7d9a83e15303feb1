// Keeps the drawn tables and the work in step, and adds and removes rows and copies.

import { part, speak } from "./dom.js";
import { controlName, drawForm } from "./draw.js";
import { offerUndo } from "./notices.js";
import { LABEL } from "./tables.js";
import { reveal } from "./viewport.js";

export const blocks = part("blocks");

export const placeOf = (control) => control?.dataset?.place?.split(",").map(Number);

export const controlAt = (place) => blocks.querySelector(`[data-place="${place}"]`);

/** The cells that take an answer, in reading order. */
export const answerCells = (within = blocks) => [...within.querySelectorAll('[data-place]:not([data-kind="label"])')];

export function focus(control) {
  if (!control) return;
  control.focus({ preventScroll: true });
  control.select?.();
  reveal(control);
}

/** Focus a place or, if it has gone or takes no answer, the next that does. */
export function focusNear([t, r, c]) {
  const cells = answerCells();
  const later = cells.find((cell) => {
    const [table, row] = placeOf(cell);
    return table > t || (table === t && row >= r);
  });
  focus(controlAt([t, r, c]) ?? later ?? cells.at(-1));
}

export function insertRow(work, [t, r, c]) {
  work.edit((tables) => {
    tables.insertRow(t, r);
    speak(`Added ${tables.rowName(t, r)}.`);
    return [t, r, c];
  }, [t, r, c]);
}

const ACTIONS = {
  "insert-row": (work, t, r) => insertRow(work, [t, r, 0]),
  "remove-row": (work, t, r) => {
    const name = work.tables.name([t, r, null]);
    work.edit((tables) => (tables.removeRow(t, r), [t, r, 0]), [t, r, 0]);
    offerUndo(work, `Removed ${name}.`);
  },
  "add-copy": (work, index) => work.edit((tables) => [tables.addCopy(tables.form[index]), 0, 0]),
  "remove-copy": (work, t) => {
    const title = work.tables.title(t);
    work.edit((tables) => (tables.removeCopy(t), [t, 0, 0]), [t, 0, 0]);
    offerUndo(work, `Removed ${title}.`);
  },
};

export function startGrid(work) {
  work.addEventListener("redraw", (event) => redraw(work, event.detail.focus));
  blocks.addEventListener("input", ({ target }) => {
    const place = placeOf(target);
    work.type(place, target.value);
    if (place[2] === LABEL) rename(work.tables, target.closest("tr"));
  });
  blocks.addEventListener("focusout", () => work.endTyping());
  blocks.addEventListener("click", ({ target }) => {
    const { action, at } = target.closest("[data-action]")?.dataset ?? {};
    if (action) ACTIONS[action](work, ...at.split(",").map(Number));
  });
  redraw(work);
}

function redraw(work, wanted) {
  const place = wanted ?? placeOf(document.activeElement);
  const scrollers = () => [...blocks.querySelectorAll(".answer-scroll")];
  const scrolled = scrollers().map((scroller) => scroller.scrollLeft);
  blocks.replaceChildren(...drawForm(work.tables, work.locked));
  blocks.dispatchEvent(new Event("drawn"));
  scrollers().forEach((scroller, t) => (scroller.scrollLeft = scrolled[t] ?? 0));
  if (place) focusNear(place);
}

function rename(tables, row) {
  for (const cell of answerCells(row)) cell.setAttribute("aria-label", controlName(tables, placeOf(cell)));
}
