/** All five answers at once, for an engineer who needs no prompting. */
import { el } from "../site/dom";
import type { WorksheetHost } from "../worksheet/host";
import { ANSWERS, standing, type Conversation } from "./conversation";
import type { RowForm } from "./row-form";
import { fieldOf } from "./tab";

const YES_NO_ASSUME = [
  { value: true, content: ["Yes"] },
  { value: false, content: ["No"] },
  { value: null, content: ["Assume"] },
];

function answerControl(host: WorksheetHost, form: RowForm, name: string) {
  const { label, kind } = fieldOf(host, name);
  const basis = el("div", { class: "panel-basis" });
  const caption = el("span", {}, label);
  const control =
    kind === "answer"
      ? el("div", {}, caption, form.radios(name, label, "panel-switch", YES_NO_ASSUME))
      : form.choice(name, label, "Assume");
  const element = el("div", { class: "panel-answer", "data-answer": name }, control, basis);
  const explain = (talk: Conversation | null) => {
    const question = talk?.questions.find(({ field }) => field === name);
    const unused = talk?.tree_strategy && !talk.steps.some(({ field }) => field === name);
    element.title = question?.text ?? "";
    basis.replaceChildren(...(question ? standing(question) : []));
    if (unused) basis.append(" Not needed here.");
  };
  return { element, explain };
}

export function answerList(host: WorksheetHost, form: RowForm) {
  const controls = ANSWERS.map((name) => answerControl(host, form, name));
  const summary = el("summary", {}, el("b", {}, "All five answers"));
  const listed = controls.map(({ element }) => element);
  return {
    element: el("details", { class: "panel-scale" }, summary, ...listed),
    explain: (talk: Conversation | null) => controls.forEach(({ explain }) => explain(talk)),
  };
}
