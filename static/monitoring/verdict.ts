import { el } from "../site/dom";
import type { Option } from "./table";

export interface Mode {
  criticality: number | null;
  criticality_rank: number | null;
  approach: string | null;
  approach_by_matrix: string | null;
  rules_disagree: boolean;
  options: Option[];
  best_ability: number | null;
  required_ability: number | null;
  weak: boolean;
  task_technique: string;
}

const ASKS: Record<string, string> = {
  tolerable: "tolerate it",
  inspect: "inspect periodically",
  test: "test for it",
  modify_design: "modify the design",
};

/** What the server made of a mode, in two lines. */
export function verdict(mode: Mode): HTMLElement[] {
  if (!mode.criticality) return [el("div", {}, "Rate severity and occurrence to score the tests.")];
  if (!mode.approach) return [el("div", {}, "This row is not applicable: its tests do not count.")];
  const ranked = `Criticality ${mode.criticality}, rank ${mode.criticality_rank}: `;
  const matrix = mode.rules_disagree && ` (the matrix says ${ASKS[mode.approach_by_matrix!]})`;
  const best = mode.best_ability ? `Best ability ${mode.best_ability}` : "No test yet";
  return [
    el("div", {}, ranked, el("b", {}, ASKS[mode.approach]), matrix, "."),
    el(
      "div",
      {},
      `${best}; it needs ${mode.required_ability}. `,
      mode.weak && el("span", { class: "weak-mark" }, "Weak"),
    ),
  ];
}
