// Small conveniences that any page can ask for with an attribute.

// <form data-confirm="Question?"> asks before it is sent.
document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
});

// <button data-print> prints the page.
document.addEventListener("click", (event) => {
  if (event.target.closest("[data-print]")) window.print();
});

// <div data-poll="URL"> is replaced by the HTML at URL as soon as that answers 200.
async function poll(element, delay = 500) {
  const response = await fetch(element.dataset.poll).catch(() => null);
  if (response?.status === 200 && !response.redirected) element.innerHTML = await response.text();
  else setTimeout(poll, delay, element, Math.min(delay * 1.5, 10000));
}
document.querySelectorAll("[data-poll]").forEach((element) => poll(element));
