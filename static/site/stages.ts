import type { ApiError } from "./api";

/** Keep the list of blockers open across a refresh, and open it when a gate refuses. */
export function handleStages(): void {
  const stages = document.getElementById("stages");
  if (!stages) return;
  const list = () => stages.querySelector<HTMLDetailsElement>("#blockers");
  let reopen = false;
  document.addEventListener("api:refused", (event) => {
    if (!(event as CustomEvent<ApiError>).detail.problem.blocker_count) return;
    reopen = true;
    document.dispatchEvent(new CustomEvent("study:changed"));
  });
  stages.addEventListener("htmx:beforeSwap", (event) => {
    const { detail } = event as CustomEvent<{ xhr: XMLHttpRequest; shouldSwap: boolean }>;
    // An expired sign-in answers with the sign-in page.
    if (!detail.xhr.responseURL.endsWith("/stages/")) detail.shouldSwap = false;
    reopen ||= Boolean(list()?.open);
  });
  stages.addEventListener("htmx:afterSwap", () => {
    list()?.toggleAttribute("open", reopen);
    reopen = false;
  });
}
