// The pages that an LMS opens.

// <form data-send> goes on by itself.
document.querySelector("form[data-send]")?.submit();

// <form data-own-window> needs a window of its own. Only a frame must wait for a click.
const launch = document.querySelector("form[data-own-window]");
if (launch && window.top === window) {
  launch.target = "_self";
  launch.submit();
}

// An LMS takes each launch only once, so a second click could only fail.
launch?.addEventListener("submit", () => {
  launch.hidden = true;
  document.getElementById("opened").hidden = false;
});

// <button data-close-registration> tells the LMS that it may close the page.
document.querySelector("[data-close-registration]")?.addEventListener("click", () => {
  (window.opener ?? window.parent).postMessage({ subject: "org.imsglobal.lti.close" }, "*");
});
