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

// <div id="..." data-refresh> keeps itself as the server now shows it, until the attribute goes.
async function refresh(element, delay = 700) {
  await new Promise((resolve) => setTimeout(resolve, delay));
  const html = await fetch(location.href).then((response) => response.text(), () => "");
  const fresh = new DOMParser().parseFromString(html, "text/html").getElementById(element.id);
  if (fresh && fresh.innerHTML !== element.innerHTML) element.replaceChildren(...fresh.childNodes);
  if (!fresh || "refresh" in fresh.dataset) refresh(element, Math.min(delay * 1.3, 5000));
}
document.querySelectorAll("[data-refresh]").forEach((element) => refresh(element));

// <select data-local-zone> starts at the browser's own time zone.
for (const select of document.querySelectorAll("[data-local-zone]")) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if ([...select.options].some((option) => option.value === zone)) select.value = zone;
}
