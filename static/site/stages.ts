import type { ApiError } from "./api";
import { announceChange } from "./changes";

/** Keep the list of blockers open across a refresh, and open it when a gate refuses. */
export function handleStages(): void {
  const stages = document.getElementById("stages");
  if (!stages) return;
  const list = () => stages.querySelector<HTMLDetailsElement>("#blockers");
  let reopen = false;
  document.addEventListener("api:refused", (event) => {
    if (!(event as CustomEvent<ApiError>).detail.problem.blocker_count) return;
    reopen = true;
    announceChange();
  });
  stages.addEventListener("htmx:beforeSwap", () => {
    reopen ||= Boolean(list()?.open);
  });
  stages.addEventListener("htmx:afterSwap", () => {
    list()?.toggleAttribute("open", reopen);
    reopen = false;
  });
}
