import { el } from "../site/dom";
import type { Job } from "../site/jobs";

/** Download a finished export, and say what did not fit. */
export function handleExports(): void {
  const form = document.querySelector("#export form");
  const outcome = document.getElementById("export-outcome");
  if (!form || !outcome) return;
  form.addEventListener("api:submitting", () => outcome.replaceChildren());
  form.addEventListener("api:done", (event) => {
    const { result_url, warnings } = (event as CustomEvent<Job & { warnings: string[] }>).detail;
    const link = el("a", { href: result_url!, download: true }, "Download it again");
    const items = warnings.map((warning) => el("li", {}, warning));
    outcome.append(el("p", {}, "The file is ready. ", link, "."));
    if (items.length) {
      const list = el("ul", { tabindex: "0", "aria-label": "Warnings" }, ...items);
      outcome.append(el("div", { class: "alert alert-warning d-block" }, list));
    }
    link.click();
  });
}
