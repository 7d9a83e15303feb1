// Checks of single steps against the key, where the page offers them.

import { element, part, root } from "./dom.js";

export function startStepChecks(work, server, autosave, remarks) {
  const buttons = root.querySelectorAll("[data-step]");
  const review = part("review");
  let busy = false;

  function show(contents, clear) {
    const outdated = element("p", { "data-outdated": true, class: "answer-note", hidden: true }, "You have changed the table since this check.");
    review.replaceChildren(...contents.filter(Boolean), outdated);
    review.classList.toggle("answer-clear", clear);
    review.hidden = false;
    review.focus();
  }

  function report({ title, summary, remarks: found }) {
    const items = found.map((remark) => remarks.item(remark));
    return [element("h3", {}, title), element("p", {}, summary), items.length > 0 && element("ul", {}, items)];
  }

  async function check(step) {
    autosave.flush();
    const tables = work.tables.copy();
    try {
      const { steps, note } = await server.post("steps", { step, filled: tables.filled });
      remarks.setChecked(steps.flatMap((each) => each.remarks), tables);
      part("checks-note").textContent = note;
      show(steps.flatMap(report), steps.every((each) => each.right));
    } catch (failure) {
      show([element("p", {}, `Not checked. ${failure.message}`)], false);
    }
  }

  for (const button of buttons) {
    button.addEventListener("click", async () => {
      if (busy) return;
      button.ariaBusy = busy = true;
      await check(button.dataset.step);
      button.ariaBusy = busy = false;
    });
  }
  const followLock = () => buttons.forEach((button) => (button.disabled = Boolean(work.locked)));
  work.addEventListener("lock", followLock);
  followLock();
}
