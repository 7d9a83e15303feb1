// Keys for marking by hand. They work in the points field, where a letter means nothing else.

const points = document.querySelector("[data-full]");
const photos = document.querySelector(".photos");
const follow = (relation) => document.querySelector(`a[rel="${relation}"]`)?.click();

function turn() {
  if (photos) photos.dataset.turns = (Number(photos.dataset.turns ?? 0) + 1) % 4;
}

function giveFullMarks() {
  points.value = points.dataset.full;
  points.form.requestSubmit();
}

const KEYS = { f: giveFullMarks, n: () => follow("next"), p: () => follow("prev"), r: turn };

points.addEventListener("keydown", (event) => {
  const action = KEYS[event.key.toLowerCase()];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  // A key held down must not mark a student whom nobody has looked at.
  if (!event.repeat) action();
});
document.querySelector("[data-turn]")?.addEventListener("click", turn);
points.select();
