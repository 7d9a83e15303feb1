// The bar below the tables: which cell this is, the keys a phone lacks, and the figure.

import { element, part, root } from "./dom.js";
import { blocks, placeOf } from "./grid.js";
import { moveDown, moveOn, retype } from "./keyboard.js";
import { refit } from "./viewport.js";

const KEYS = { next: moveOn, down: moveDown, negate: (_, input) => negate(input) };

export function startBar(work) {
  const describe = () => describeCell(work);
  for (const name of ["focusin", "input", "remarked"]) blocks.addEventListener(name, describe);
  blocks.addEventListener("focusout", () => setTimeout(describe));
  // A press on the bar must leave the focus in the cell, or the phone's keyboard would close.
  part("bar").addEventListener("mousedown", (event) => {
    if (placeOf(document.activeElement)) event.preventDefault();
  });
  part("bar").addEventListener("click", ({ target }) => press(work, target.dataset));
  startFigure();
}

function press(work, { types, does }) {
  const control = document.activeElement;
  if (!placeOf(control)) return;
  if (does) KEYS[does](work, control);
  else if (types && control.setRangeText) retype(control, types, control.selectionStart, control.selectionEnd);
}

/** Anything but a single term is bracketed, so that the sign of the whole is what changes. */
function negate(input) {
  if (!input.setRangeText) return;
  const text = input.value.trim();
  const bracketed = text.match(/^-\(([^()]*)\)$/);
  if (bracketed) retype(input, bracketed[1]);
  else if (/[^e*/^(][-−+]/i.test(text)) retype(input, `-(${text})`);
  else retype(input, /^[-−]/.test(text) ? text.slice(1) : `-${text.replace(/^\+/, "")}`);
}

function describeCell({ tables, locked }) {
  const control = document.activeElement;
  const place = placeOf(control);
  root.classList.toggle("answer-typing", Boolean(place) && !locked);
  const symbols = place && !locked ? tables.block(place[0]).symbols : [];
  if (part("symbols").textContent !== symbols.join("")) {
    const key = (symbol) => element("button", { type: "button", tabindex: -1, "data-types": symbol }, symbol);
    part("symbols").replaceChildren(...symbols.map(key));
  }
  if (!place) return part("where").replaceChildren();
  const { remark } = control.dataset;
  const about = element("span", { class: remark && "answer-remark" }, remark || tables.spec(place[0], place[1]).help);
  part("where").replaceChildren(element("b", {}, tables.name(place)), " ", about);
}

function startFigure() {
  const originals = document.querySelectorAll("[data-answer-figure] :is(svg, img)");
  const [figure, toggle] = [part("figure"), part("figure-switch")];
  toggle.hidden = originals.length === 0;
  toggle.addEventListener("click", () => {
    figure.hidden = !figure.hidden;
    figure.replaceChildren(...(figure.hidden ? [] : Array.from(originals, anonymousCopy)));
    toggle.setAttribute("aria-pressed", !figure.hidden);
    refit();
  });
  figure.addEventListener("mousedown", (event) => event.preventDefault());
  figure.addEventListener("click", () => toggle.click());
}

function anonymousCopy(original) {
  const copy = original.cloneNode(true);
  for (const node of [copy, ...copy.querySelectorAll("[id]")]) node.removeAttribute("id");
  return copy;
}
