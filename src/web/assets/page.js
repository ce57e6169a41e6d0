// Conveniences only: the page works without them.
"use strict";

/** How long a button says that it has copied, in milliseconds. */
const COPIED_FOR = 1500;

// Shows the copy buttons, which need this script.
document.documentElement.classList.add("scripted");

/**
 * Copies the text of an element or, failing that, selects it.
 * @param {Element} source
 * @returns {Promise<string>} A word for what was done.
 */
async function copy(source) {
  try {
    await navigator.clipboard.writeText(source.textContent);
    return "Copied";
  } catch (refusal) {
    // Browsers keep the clipboard from a page that is served without TLS.
    getSelection().selectAllChildren(source);
    return document.execCommand("copy") ? "Copied" : "Selected";
  }
}

document.addEventListener("click", ({ target: button }) => {
  if (button.matches("button.copy")) {
    copy(button.previousElementSibling).then((outcome) => {
      button.textContent = outcome;
      setTimeout(() => (button.textContent = "Copy"), COPIED_FOR);
    });
  }
});

// In a box of one line, Enter asks. Shift+Enter starts another line, and from then on so does Enter.
document.addEventListener("keydown", (event) => {
  const box = event.target;
  if (box.id !== "q" || event.key !== "Enter" || event.shiftKey || event.isComposing) {
    return;
  }
  const isForced = event.ctrlKey || event.metaKey;
  if (isForced || !box.value.trim().includes("\n")) {
    event.preventDefault();
    box.form.querySelector("button.usual").click();
  }
});

// A browser that goes back to a page keeps the chosen file, which would be sent with the next question.
window.addEventListener("pageshow", ({ persisted }) => {
  if (persisted) {
    document.querySelector("input[type=file]").value = "";
  }
});
