import "./buttons.css";

import { ApiError } from "../site/api";
import { el } from "../site/dom";

export function button(label: string, press: () => unknown, style = "link-button"): HTMLElement {
  const element = el("button", { type: "button", class: style }, label);
  element.addEventListener("click", press);
  return element;
}

/** Runs one write at a time, so that a double click makes one, and says why if it is refused. */
export class Attempts {
  readonly refusal = el("div", { class: "form-error", role: "alert", hidden: true });
  private busy = false;

  /** Resolves with whether the write was made. */
  async run(write: () => Promise<unknown>): Promise<boolean> {
    if (this.busy) return false;
    this.busy = true;
    this.clear();
    try {
      await write();
      return true;
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      this.refusal.textContent = error.faults[0]?.message ?? error.message;
      this.refusal.hidden = false;
      this.refusal.scrollIntoView({ block: "nearest" });
      return false;
    } finally {
      this.busy = false;
    }
  }

  clear(): void {
    this.refusal.hidden = true;
  }
}

/** Tells the rest of the page about a write that did not go through the worksheet. */
export function announceChange(): void {
  document.dispatchEvent(new CustomEvent("study:changed"));
}
