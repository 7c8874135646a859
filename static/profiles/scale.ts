import { el } from "../site/dom";
import { addRank, type EditorData, type Rank, removeRank, type ScaleName } from "./definition";

/** Edit one scale in its section of the page. `resized` follows adding or removing a rank. */
export function editScale(section: HTMLElement, data: EditorData, resized: () => void): void {
  const name = section.dataset.scale as ScaleName;
  const ranks = data.definition.scales[name];
  const body = section.querySelector("tbody")!;
  const add = section.querySelector<HTMLButtonElement>("[data-add-rank]")!;

  function textCell(rank: Rank, part: "label" | "criteria"): HTMLElement {
    const control = el(part === "label" ? "input" : "textarea", {
      class: "form-control form-control-sm",
      name: `scales.${name}.${rank.value - 1}.${part}`,
      rows: part === "criteria" && "1",
      "aria-label": `${name} ${rank.value} ${part}`,
    });
    control.value = rank[part];
    control.addEventListener("input", () => (rank[part] = control.value));
    return el("td", {}, control);
  }

  function rateCell(rank: Rank): HTMLElement {
    const control = el("input", {
      type: "number",
      step: "any",
      class: "form-control form-control-sm",
      name: `scales.${name}.${rank.value - 1}.failures_per_year`,
      value: `${rank.failures_per_year ?? ""}`,
      "aria-label": `${name} ${rank.value} failures a year`,
    });
    control.addEventListener("input", () => {
      rank.failures_per_year = control.value ? control.valueAsNumber : undefined;
    });
    return el("td", {}, control);
  }

  function line(rank: Rank, index: number): HTMLElement {
    const label = `Remove ${name} rank ${rank.value}`;
    const remove = el(
      "button",
      { type: "button", class: "btn btn-sm", "aria-label": label, title: label },
      "×",
    );
    remove.disabled = ranks.length <= data.fewestRanks;
    remove.addEventListener("click", () => {
      removeRank(data.definition, name, index);
      redraw(Math.min(index, ranks.length - 1));
    });
    const number = el("td", { class: "number" }, `${rank.value}`);
    const cells = [textCell(rank, "label"), textCell(rank, "criteria")];
    if (name === "occurrence") cells.push(rateCell(rank));
    return el("tr", {}, number, ...cells, el("td", {}, remove));
  }

  function draw(): void {
    body.replaceChildren(...ranks.map(line));
    add.disabled = ranks.length >= data.mostRanks;
  }

  function redraw(focused: number): void {
    draw();
    body.rows[focused].querySelector("input")!.focus();
    resized();
  }

  add.addEventListener("click", () => {
    addRank(data.definition, name);
    redraw(ranks.length - 1);
  });
  draw();
}
