import { api } from "../site/api";
import { el } from "../site/dom";
import type { WorksheetHost } from "../worksheet/host";
import { rowGate } from "./gate";
import { RowFeed } from "./row-feed";
import { RowForm } from "./row-form";
import { choiceLabel, choosesStrategy, fieldOf, rowAddress } from "./tab";
import type { PanelTab, TabView } from "./tab";

interface Step {
  question: string;
  answer: string;
  conclusion: string;
  field: string | null;
  assumed: boolean;
  basis: string;
}

interface Answer {
  field: string;
  question: string;
  text: string;
  assumed: boolean;
  basis: string;
}

interface Decision {
  tree_strategy: string | null;
  overridden: boolean;
  steps: Step[];
  answers: Answer[];
  missing: { message: string }[];
}

const ANSWERS = [
  "cbm_technically_feasible",
  "cbm_economically_viable",
  "ft_feasible",
  "failure_pattern",
  "ffi_feasible",
];
const YES_NO_ASSUME = [
  { value: true, content: ["Yes"] },
  { value: false, content: ["No"] },
  { value: null, content: ["Assume"] },
];

const assumedMark = () => el("span", { class: "panel-assumed" }, "Assumed");

function stepItem({ question, answer, conclusion, assumed }: Step): HTMLElement {
  const said = [el("b", {}, answer), " ", assumed && assumedMark()];
  return el("li", {}, `${question} `, ...said, el("div", { class: "panel-quiet" }, conclusion));
}

function remarks(host: WorksheetHost, decision: Decision): string[] {
  const byRules = fieldOf(host, "strategy_type").choices![decision.tree_strategy ?? ""];
  const override = byRules ? `Overridden; the rules give ${byRules.toLowerCase()}.` : "Overridden.";
  return decision.overridden ? [override] : decision.missing.map(({ message }) => message);
}

function basisOf(answer: Answer, decision: Decision): (Node | string)[] {
  const asked = decision.steps.some(({ field }) => field === answer.field);
  const unused = decision.tree_strategy && !asked ? " Not needed here." : "";
  if (answer.assumed) return [assumedMark(), ` ${answer.text}: ${answer.basis}.${unused}`];
  return [`${answer.text}: ${answer.basis}.${unused}`];
}

function answerControl(host: WorksheetHost, form: RowForm, name: string) {
  const { label, kind } = fieldOf(host, name);
  const basis = el("div", { class: "panel-basis" });
  const caption = el("span", {}, label);
  const control =
    kind === "answer"
      ? el("div", {}, caption, form.radios(name, label, "panel-switch", YES_NO_ASSUME))
      : form.choice(name, label, "Assume");
  const element = el("div", { class: "panel-answer", "data-answer": name }, control, basis);
  const explain = (decision: Decision | null) => {
    const answer = decision?.answers.find(({ field }) => field === name);
    element.title = answer?.question ?? "";
    basis.replaceChildren(...(answer ? basisOf(answer, decision!) : []));
  };
  return { element, explain };
}

function strategyView(host: WorksheetHost): TabView {
  const form = new RowForm(host);
  const strategy = el("b", { "data-strategy": true });
  const remark = el("div", { class: "panel-quiet" });
  const steps = el("ol", { class: "panel-steps" });
  // A lubricant study decides by criticality, and asks none of the five questions.
  const asked = host.studyKind === "equipment" ? ANSWERS : [];
  const answers = asked.map((name) => answerControl(host, form, name));
  const element = el("div");
  const feed = new RowFeed<Decision>(
    element,
    (rowId) => api("GET", `${rowAddress(host, rowId)}decision/`),
    (decision) => {
      remark.textContent = decision ? remarks(host, decision).join(" ") : "";
      steps.replaceChildren(...(decision?.steps.map(stepItem) ?? []));
      for (const { explain } of answers) explain(decision);
    },
  );
  // The steps come last: their length changes with each answer, and controls must stay put.
  element.append(
    form.choice("failure_consequence", undefined, "Not chosen"),
    el("div", { class: "panel-outcome" }, el("div", {}, "Strategy: ", strategy), remark),
    feed.failure,
    ...answers.map((answer) => answer.element),
    el("h2", {}, "How it was decided"),
    steps,
    form.together(
      "Save the decision",
      form.choice("strategy_override", "Override the strategy", "No override"),
      form.text("decision_note", "Reason, or a note on the decision"),
    ),
  );
  return {
    element,
    show(row) {
      strategy.textContent = choiceLabel(host, row, "strategy_type") || "none yet";
      form.show(row);
      feed.show(row);
    },
  };
}

function actionView(host: WorksheetHost): TabView {
  const form = new RowForm(host);
  const needs = el("div", { class: "panel-warning", hidden: true });
  const element = el("div");
  const feed = new RowFeed(
    element,
    (rowId) => rowGate(host, rowId),
    (gate) => {
      const blockers = gate?.blockers.filter(({ stage }) => stage === 4) ?? [];
      needs.textContent = blockers.map(({ message }) => message).join(" ");
      needs.hidden = !blockers.length;
    },
  );
  element.append(form.text("recommended_action"), form.text("no_action_reason"));
  element.append(needs, feed.failure);
  return {
    element,
    show(row) {
      form.show(row);
      feed.show(row);
    },
  };
}

export const decisionTab: PanelTab = {
  name: "decision",
  label: "Decision",
  follows: ({ stage }) => stage === 4,
  create: (host) => (choosesStrategy(host) ? strategyView(host) : actionView(host)),
};
