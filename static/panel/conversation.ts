/** A row's decision, as its `conversation/` address gives it. */
import { el } from "../site/dom";

export const ANSWERS = [
  "cbm_technically_feasible",
  "cbm_economically_viable",
  "ft_feasible",
  "failure_pattern",
  "ffi_feasible",
];

export interface Step {
  question: string;
  answer: string;
  conclusion: string;
  field: string | null;
  assumed: boolean;
  basis: string;
}

export interface Question {
  field: string;
  text: string;
  hint: string;
  answer: string;
  assumed: boolean;
  basis: string;
}

export interface Fork {
  field: string;
  label: string;
  reached: boolean;
  holds: boolean | null;
  assumed: boolean;
}

export interface Line {
  strategy: string;
  forks: Fork[];
  chosen: boolean;
}

export interface Conversation {
  tree_strategy: string | null;
  overridden: boolean;
  steps: Step[];
  missing: { message: string }[];
  next: string | null;
  consequence_questions: { name: string; text: string; hint: string; yes: string; no: string }[];
  questions: Question[];
  tree: Line[];
}

export function assumedMark(): HTMLElement {
  return el("span", { class: "panel-assumed" }, "Assumed");
}

/** The answer in force, and where it came from. */
export function standing({ answer, assumed, basis }: Question): (Node | string)[] {
  return assumed ? [assumedMark(), ` ${answer}: ${basis}.`] : [`${answer}: ${basis}.`];
}
