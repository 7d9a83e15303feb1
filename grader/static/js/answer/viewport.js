// Keeps the headers, the bar and the cell being typed in within what can be seen. An on-screen
// keyboard shrinks only the visual viewport, of which CSS positions know nothing.

import { part, root } from "./dom.js";

const MARGIN = 6;
const view = window.visualViewport;
const blocks = part("blocks");

export function startViewport() {
  blocks.addEventListener("drawn", fitTables);
  blocks.addEventListener("focusin", ({ target }) => {
    // Scrolling between the press and the release of a pointer would move a button from under it.
    if (target.matches(":focus-visible")) requestAnimationFrame(() => reveal(target));
  });
  view.addEventListener("resize", refit);
  view.addEventListener("scroll", follow);
  window.addEventListener("scroll", follow, { passive: true });
  window.addEventListener("load", fitTables);
}

/** For when the room has changed. */
export function refit() {
  fitTables();
  if (blocks.contains(document.activeElement)) reveal(document.activeElement);
}

/** The figure spans the top of a narrow screen, and stands beside the tables on a wide one. */
function figureBox() {
  const { width, height, left } = part("figure").getBoundingClientRect();
  const spans = width > view.width * 0.9;
  return { above: spans ? height : 0, left: width && !spans ? left : Infinity };
}

function fitTables() {
  const overlap = root.getBoundingClientRect().right - figureBox().left + MARGIN;
  blocks.style.marginRight = `${Math.max(overlap, 0)}px`;
  root.style.setProperty("--answer-width", `${blocks.clientWidth}px`);
  for (const scroller of blocks.querySelectorAll(".answer-scroll")) {
    scroller.classList.toggle("answer-fits", scroller.firstChild.offsetWidth < blocks.clientWidth);
  }
  follow();
}

// A page may keep something of its own, such as a clock, at the top of the window.
const pinned = document.querySelector("[data-answer-ceiling]");
const ceiling = () => Math.max(view.offsetTop + figureBox().above, pinned?.offsetHeight ?? 0);

function follow() {
  root.style.setProperty("--view-top", `${view.offsetTop}px`);
  root.style.setProperty("--view-height", `${view.height}px`);
  const top = ceiling();
  root.style.setProperty("--ceiling", `${top}px`);
  // A table that scrolls sideways cannot also stick to the page, so its header is moved by hand.
  for (const header of blocks.querySelectorAll("thead")) {
    const table = header.parentNode.getBoundingClientRect();
    const shift = Math.min(Math.max(top - table.top, 0), table.height - header.offsetHeight);
    header.style.setProperty("--shift", `${shift}px`);
  }
}

/** Scroll until nothing covers a control. */
export function reveal(control) {
  const table = control.closest("table");
  if (!table || !control.isConnected) return;
  follow();
  const box = control.getBoundingClientRect();
  const label = control.closest("tr").querySelector(".answer-label");
  if (label && !label.contains(control)) {
    const right = table.parentNode.getBoundingClientRect().right;
    table.parentNode.scrollLeft += overshoot(box.left, box.right, label.getBoundingClientRect().right, right);
  }
  const top = ceiling() + (table.tHead?.offsetHeight ?? 0);
  const bottom = view.offsetTop + view.height - part("bar").offsetHeight;
  window.scrollBy({ top: overshoot(box.top, box.bottom, top, bottom), behavior: "instant" });
  follow();
}

function overshoot(start, end, least, most) {
  if (start < least) return start - least - MARGIN;
  return end > most ? Math.min(end - most + MARGIN, start - least) : 0;
}
