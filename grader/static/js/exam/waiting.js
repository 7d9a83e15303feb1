// Before an exam opens, its page loads again when the server has said that it will be open.

const DAY = 86_400;
const seconds = Number(document.querySelector("[data-opens-in]").dataset.opensIn);

setTimeout(() => location.reload(), 1000 * Math.min(seconds, DAY));
