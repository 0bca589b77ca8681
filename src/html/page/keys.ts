import { isTyping } from "./browser.js";
import type { Explorer } from "./state/explorer.js";

/** The keys that work anywhere on the page: `/` searches, and Escape steps back. */
export function listenForKeys(explorer: Explorer): void {
  document.addEventListener("keydown", (event) => {
    const isInPanel = event.target instanceof Element && event.target.closest("#selection") !== null;
    if (event.key === "Escape" && explorer.request.value) explorer.request.value = undefined;
    else if (isTyping(event) || event.defaultPrevented) return;
    else if (event.key === "Escape" && !isInPanel) explorer.select([]);
    else if (event.key === "/") {
      event.preventDefault();
      document.getElementById("search")?.focus();
    }
  });
}
