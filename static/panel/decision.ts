import { api } from "../site/api";
import { el } from "../site/dom";
import type { Row, WorksheetHost } from "../worksheet/host";
import { answerList } from "./answers";
import { assumedMark, type Conversation, type Step } from "./conversation";
import { drawTree } from "./decision-tree";
import { rowGate } from "./gate";
import { QuestionCard } from "./question-card";
import { RowFeed } from "./row-feed";
import { RowForm } from "./row-form";
import { sharedAnswers } from "./shared-answers";
import { choiceLabel, choosesStrategy, fieldOf, rowAddress } from "./tab";
import type { PanelTab, TabView } from "./tab";

function stepItem({ question, answer, conclusion, assumed, basis, field }: Step): HTMLElement {
  const because = assumed || field === "approach" ? `: ${basis}.` : "";
  const said = [el("b", {}, answer), because, " ", assumed && assumedMark()];
  return el("li", {}, `${question} `, ...said, el("div", { class: "panel-quiet" }, conclusion));
}

function remarkOn(host: WorksheetHost, talk: Conversation): string {
  if (talk.overridden) {
    const byRules = fieldOf(host, "strategy_type").choices![talk.tree_strategy ?? ""];
    return byRules ? `Overridden; the rules give ${byRules.toLowerCase()}.` : "Overridden.";
  }
  if (talk.missing.length) return talk.missing.map(({ message }) => message).join(" ");
  const assumed = talk.steps.filter((step) => step.assumed).length;
  return assumed ? `It rests on ${assumed} assumed answer${assumed > 1 ? "s" : ""}.` : "";
}

function strategyView(host: WorksheetHost): TabView {
  // A lubricant study decides by criticality, and asks none of the five questions.
  const byTree = host.studyKind === "equipment";
  const form = new RowForm(host);
  const element = el("div");
  const strategy = el("b", { "data-strategy": true });
  const remark = el("div", { class: "panel-quiet" });
  const steps = el("ol", { class: "panel-steps" });
  const tree = el("div");
  const card = new QuestionCard(host, () => feed.refresh());
  const answers = byTree && answerList(host, form);
  const shared = sharedAnswers(host);
  let shown: Row;
  const feed = new RowFeed<Conversation>(
    element,
    (rowId) => api("GET", `${rowAddress(host, rowId)}conversation/`),
    (talk) => {
      remark.textContent = talk ? remarkOn(host, talk) : "";
      steps.replaceChildren(...(talk?.steps.map(stepItem) ?? []));
      if (!answers) return;
      answers.explain(talk);
      card.show(shown, talk);
      // The last row's tree stays, faded, so that the panel does not jump from row to row.
      tree.inert = !talk;
      if (talk) tree.replaceChildren(drawTree(host, talk.tree, (field) => card.ask(field)));
    },
  );
  const consequenceLabel = byTree ? undefined : "Consequence, if it could do harm";
  const parts = [
    el("div", { class: "panel-outcome" }, el("div", {}, "Strategy: ", strategy), remark),
    feed.failure,
    shared.element,
    byTree && host.canEdit && card.element,
    form.choice("failure_consequence", consequenceLabel, "Not chosen"),
    byTree && tree,
    el("h2", {}, "How it was decided"),
    steps,
    answers && answers.element,
    form.together(
      "Save the decision",
      form.choice("strategy_override", "Override the strategy", "No override"),
      form.text("decision_note", "Reason, or a note on the decision"),
    ),
  ];
  element.append(el("div", { class: "panel-decision" }, ...parts));
  return {
    element,
    show(row, _field, selectedIds) {
      shown = row;
      strategy.textContent = choiceLabel(host, row, "strategy_type") || "none yet";
      form.show(row);
      feed.show(row);
      shared.show(row, selectedIds);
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
