/** The drafts of a task's cells, each with its own tick. */
import { prose, warning } from "../panel/controls";
import { fieldOf } from "../panel/tab";
import { el } from "../site/dom";
import type { WorksheetHost } from "../worksheet/host";
import { isAccepted, type Assistance, type Draft, type Work } from "./assistance";

const REWORDED = ["task_name", "acceptable_limits", "conditional_comments"];

export function draftList(host: WorksheetHost, help: Assistance, work: Work): HTMLElement[] {
  return help.drafts.map((draft) => {
    const { label, choices } = fieldOf(host, draft.field);
    const inWords = (value: string) => choices?.[value] ?? value;
    const tick = tickOf(draft, work, label);
    const isWorded = REWORDED.includes(draft.field);
    const isHeld = draft.current === draft.text;
    const warnings = help.warnings.filter(({ field }) => field === draft.field);
    const value = !isWorded && el("b", {}, `: ${inWords(draft.text)}`);
    const held = el("small", { class: "panel-needed" }, "on the row");
    const replaced = `Ticking replaces: ${inWords(draft.current)}`;
    return el(
      "div",
      { class: "panel-field draft" },
      el("label", {}, tick, label, value, isHeld && held),
      isWorded && wordsOf(draft, work, label),
      draft.current && !isHeld && el("div", { class: "panel-quiet typed-text" }, replaced),
      ...warnings.map(({ message }) => warning(message)),
    );
  });
}

function tickOf(draft: Draft, work: Work, label: string): HTMLInputElement {
  const tick = el("input", {
    type: "checkbox",
    name: `accept.${draft.field}`,
    checked: isAccepted(work, draft),
    "aria-label": `Accept: ${label}`,
  });
  tick.addEventListener("change", () => {
    work.ticks[draft.field] = tick.checked ? draft.current : null;
  });
  return tick;
}

function wordsOf(draft: Draft, work: Work, label: string): HTMLElement {
  const area = prose(`wording.${draft.field}`);
  area.ariaLabel = `Draft: ${label}`;
  area.value = work.wording[draft.field] ?? draft.text;
  area.addEventListener("input", () => {
    work.wording[draft.field] = area.value;
    work.unsaved = true;
  });
  return area;
}
