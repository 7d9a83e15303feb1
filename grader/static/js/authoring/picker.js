// Narrows the templates by method and by title.

const picker = document.querySelector("[data-picker]");
const group = picker.querySelector("#picker-group");
const search = picker.querySelector("#picker-search");

function narrow() {
  const words = search.value.toLowerCase().split(/\s+/);
  for (const section of picker.querySelectorAll("[data-group]")) {
    for (const card of section.querySelectorAll("[data-words]")) {
      const inGroup = ["", section.dataset.group, card.dataset.method].includes(group.value);
      const found = words.every((word) => card.dataset.words.toLowerCase().includes(word));
      card.hidden = !(inGroup && found) && !card.querySelector(":checked");
    }
    section.hidden = !section.querySelector("[data-words]:not([hidden])");
  }
  picker.querySelector(".empty").hidden = Boolean(picker.querySelector("section:not([hidden])"));
}

group.closest("[hidden]").hidden = false;
group.addEventListener("change", narrow);
search.addEventListener("input", narrow);
search.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
window.addEventListener("pageshow", narrow);
