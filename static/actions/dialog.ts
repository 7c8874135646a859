/** The forms that raise, edit and close an action. A `data-action-form` button names one. */
import "./actions.css";

import { ApiError } from "../site/api";
import { el, toast } from "../site/dom";

/** A piece of a page, as the server's templates render and escape it. */
export async function fragment(address: string): Promise<DocumentFragment> {
  const response = await fetch(address).catch(() => {
    throw new ApiError(0, "The server cannot be reached. Check the connection and try again.");
  });
  if (response.redirected) throw new ApiError(401, "You are signed out. Sign in again.");
  if (response.status === 404) throw new ApiError(404, "This has been deleted since.");
  if (!response.ok) throw new ApiError(500, `The server answered with error ${response.status}.`);
  const template = el("template");
  template.innerHTML = await response.text();
  return template.content;
}

async function openForm(address: string, saved: () => void): Promise<void> {
  const content = await fragment(address);
  if (document.getElementById("action-form")) return;
  const dialog = el("dialog", { id: "action-form", "aria-labelledby": "action-form-title" });
  dialog.append(content);
  dialog.addEventListener("close", () => dialog.remove());
  dialog.addEventListener("api:done", () => {
    dialog.close();
    saved();
  });
  const later = dialog.querySelector<HTMLInputElement>("#rate-later");
  later?.addEventListener("change", () => {
    for (const select of dialog.querySelectorAll("select")) select.disabled = later.checked;
  });
  document.body.append(dialog);
  dialog.showModal();
}

export function handleActionForms(within: HTMLElement, saved: () => void): void {
  within.addEventListener("click", ({ target }) => {
    const button = (target as Element).closest<HTMLElement>("[data-action-form]");
    if (!button) return;
    openForm(button.dataset.actionForm!, saved).catch((error) => {
      if (!(error instanceof ApiError)) throw error;
      toast(error.message, "error");
    });
  });
}
