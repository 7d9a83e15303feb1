// Small helpers for building the page. Text is always set as text, never as markup.

export const root = document.querySelector("[data-answer-form]");

export const part = (name) => root.querySelector(`[data-part="${name}"]`);

/** Attributes that are false, null or undefined are left out, and so are such children. */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value != null) made.setAttribute(name, value === true ? "" : value);
  }
  made.append(...children.flat().filter(Boolean));
  return made;
}

export function button(text, action, attributes = {}) {
  const made = element("button", { type: "button", class: "answer-tool", ...attributes }, text);
  made.addEventListener("click", action);
  return made;
}

export const list = (items) => element("ul", {}, items.map((item) => element("li", {}, item)));

export function emit(name, detail) {
  root.dispatchEvent(new CustomEvent(`answer:${name}`, { detail, bubbles: true }));
}

/** Tell a screen reader of something that others can see. */
export function speak(text) {
  part("spoken").textContent = text;
}

export const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

export function randomKey() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
