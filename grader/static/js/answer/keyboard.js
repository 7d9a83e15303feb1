// Moving about the tables as in a spreadsheet.

import { root } from "./dom.js";
import { answerCells, blocks, focus, insertRow, placeOf } from "./grid.js";
import { LABEL } from "./tables.js";

export function startKeyboard(work) {
  let runStart = null; // the column in which a run of Tab began; Enter returns to it
  let onEntry = "";
  let editing = false; // whether left and right move the caret, where they otherwise leave the cell

  blocks.addEventListener("focusin", ({ target }) => {
    onEntry = target.value;
    editing = target.dataset.kind !== "number";
  });
  blocks.addEventListener("click", ({ target }) => {
    runStart = null;
    editing ||= Boolean(target.value);
  });
  blocks.addEventListener("keydown", (event) => {
    const { key, target, shiftKey } = event;
    const place = placeOf(target);
    if (event.isComposing || event.altKey) return;
    editing ||= ["F2", "Home", "End"].includes(key);
    if (key === "Tab") runStart = shiftKey ? null : (runStart ?? place?.[2]);
    else if (key === "Escape" && place && target.value !== onEntry) retype(target, onEntry);
    else if (key === "F2") target.setSelectionRange?.(target.value.length, target.value.length);
    else if (key === "Enter" && place) {
      event.preventDefault();
      if (event.ctrlKey || event.metaKey) insertBeside(work, place, shiftKey);
      else if (shiftKey) moveVertically(target, -1);
      else moveDown(work, target, runStart ?? place[2]);
      runStart = null;
    } else if (key.startsWith("Arrow") && arrow(event, editing)) {
      event.preventDefault();
      runStart = null;
    }
  });
  root.addEventListener("keydown", (event) => undoKeys(work, event));
}

/** Change a cell as if the student had typed it. */
export function retype(input, text, start = 0, end = input.value.length) {
  if (input.readOnly) return;
  if (input.setRangeText) input.setRangeText(text, start, end, "end");
  else input.value = text;
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

/** Down a row. From a last free row that holds work, that is a new free row. */
export function moveDown(work, control, column = placeOf(control)[2]) {
  const [t, r] = placeOf(control);
  if (growsAfter(work, t, r)) insertRow(work, [t, r + 1, column]);
  else moveVertically(control, 1, column);
}

/** On to the next cell in reading order; from the very last, put the keyboard away. */
export function moveOn(work, control) {
  const [t, r, c] = placeOf(control);
  const row = answerCells(control.closest("tr"));
  const cells = answerCells();
  const next = c === LABEL ? row[0] : cells[cells.indexOf(control) + 1];
  if (control === row.at(-1) && growsAfter(work, t, r)) insertRow(work, [t, r + 1, 0]);
  else if (next) focus(next);
  else control.blur();
}

function growsAfter({ tables, locked }, t, r) {
  return !locked && tables.freeRows(t)?.end === r + 1 && tables.spec(t, r).free && !tables.isBlank(t, r);
}

function insertBeside(work, [t, r, c], above) {
  const free = work.tables.freeRows(t);
  if (free) insertRow(work, [t, Math.min(Math.max(above ? r : r + 1, free.start), free.end), c]);
}

function arrow({ key, target, shiftKey, ctrlKey, metaKey }, editing) {
  if (shiftKey || ctrlKey || metaKey || !target.closest("tr")) return false;
  const step = key === "ArrowUp" || key === "ArrowLeft" ? -1 : 1;
  if (key === "ArrowUp" || key === "ArrowDown") moveVertically(target, step);
  else if (!editing || caretLeaves(target, step)) return moveAlong(target, step) || target.tagName === "SELECT";
  else return false;
  return true;
}

function caretLeaves({ selectionStart: start, selectionEnd: end, value }, step) {
  if (start === undefined || end - start === value.length) return true;
  return start === end && start === (step < 0 ? 0 : value.length);
}

function moveAlong(control, step) {
  const row = [...control.closest("tr").querySelectorAll("[data-place], button")];
  const next = row[row.indexOf(control) + step];
  focus(next);
  return Boolean(next);
}

function moveVertically(control, step, column = placeOf(control)?.[2] ?? Infinity) {
  const rows = [...blocks.querySelectorAll("tbody tr")];
  const here = rows.indexOf(control.closest("tr"));
  const ahead = step > 0 ? rows.slice(here + 1) : rows.slice(0, here).reverse();
  const row = ahead.find((candidate) => answerCells(candidate).length);
  if (!row) return;
  const cells = answerCells(row);
  const label = column === LABEL && row.querySelector('[data-kind="label"]');
  focus(label || (cells.find((cell) => placeOf(cell)[2] >= column) ?? cells.at(-1)));
}

function undoKeys(work, event) {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key)) return;
  event.preventDefault();
  if (key === "y" || event.shiftKey) work.redo();
  else work.undo();
}
