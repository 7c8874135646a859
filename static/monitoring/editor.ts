/** One row's monitoring options, saved as they are typed. The page and the side panel share it. */
import "./editor.css";

import { api, ApiError } from "../site/api";
import { Attempts } from "../site/attempts";
import { announceChange } from "../site/changes";
import { button, el, linkButton, toast } from "../site/dom";
import { AbilityTable, distinct, keyOf, plain, type Cell, type Option } from "./table";
import { verdict, type Mode } from "./verdict";

export interface RowMonitoring {
  mode: Mode;
  techniques: string[];
  locations: string[];
}

/** A study with no more locations than this shows them all on every row. */
const FEW_LOCATIONS = 4;
const SCALE = "1 very unlikely to see it · 2 unlikely · 3 possible · 4 likely · 5 almost certain";

export class OptionEditor {
  readonly element = el("div", { class: "option-editor" });
  private readonly table: AbilityTable;
  private readonly verdict = el("div", { class: "ability-verdict", role: "status" });
  private readonly task = el("div", { class: "ability-task" });
  private readonly names = el("div");
  private readonly refusal = el("div", { class: "form-error", role: "alert", hidden: true });
  private readonly attempts = new Attempts();
  /** What the table held when it last agreed with the server. Only what differs is sent. */
  private agreed = new Map<string, Cell>();
  private queue = Promise.resolve();
  private waiting = 0;
  private isFilled = false;

  /** `address` is the row's `monitoring/` route. */
  constructor(
    private readonly address: string,
    private readonly canEdit: boolean,
  ) {
    this.table = new AbilityTable(canEdit, () => this.save());
    this.element.append(
      this.verdict,
      el("p", { class: "ability-key" }, el("b", {}, "Detection ability: higher is better. "), SCALE),
      el("div", { class: "ability-scroll" }, this.table.element),
      this.refusal,
      el("p", { class: "ability-key" }, "Beside each is its score, criticality × ability. ★ is best."),
      this.task,
      this.attempts.refusal,
      this.names,
    );
  }

  get hasUnsaved(): boolean {
    return this.waiting > 0 || !this.refusal.hidden;
  }

  /** Resolves when all that was typed has been saved or refused. */
  settled(): Promise<void> {
    return this.queue;
  }

  show(answer: RowMonitoring): void {
    const { mode, locations } = answer;
    const isTyping = this.table.element.contains(document.activeElement);
    if (!this.isFilled || !(isTyping || this.hasUnsaved || this.agreesWith(mode.options))) {
      this.table.fill(mode.options, locations.length <= FEW_LOCATIONS ? locations : []);
      this.agreed = byKey(this.table.cells().map(([cell]) => cell));
      this.isFilled = true;
    }
    this.table.showScores(mode.options);
    this.verdict.replaceChildren(...verdict(mode));
    this.drawTask(mode);
    this.offerNames(answer);
  }

  private agreesWith(options: Option[]): boolean {
    const isAgreed = (option: Option) => this.agreed.get(keyOf(option))?.ability === option.ability;
    return options.length === this.agreed.size && options.every(isAgreed);
  }

  private save(): void {
    const typed = this.table.cells();
    this.waiting += 1;
    this.queue = this.queue.then(async () => {
      try {
        // A later draft holds all that this one does.
        if (this.waiting === 1) await this.send(typed);
      } finally {
        this.waiting -= 1;
      }
    });
  }

  private async send(typed: [Cell, HTMLInputElement][]): Promise<void> {
    const wanted = byKey(typed.map(([cell]) => cell));
    const twice = typed.find(([cell]) => wanted.get(keyOf(cell)) !== cell);
    if (twice?.[0].technique && twice[0].location) {
      const [{ technique, location }, box] = twice;
      return this.refuse(`“${technique}” at “${location}” is in the table twice.`, box);
    }
    const differs = (cell: Cell, other?: Cell) =>
      cell.technique !== other?.technique || cell.location !== other.location;
    const emptied = [...this.agreed].filter(([key, cell]) => differs(cell, wanted.get(key)));
    const written = typed.filter(([cell]) => {
      const before = this.agreed.get(keyOf(cell));
      return differs(cell, before) || cell.ability !== before?.ability;
    });
    const body = [
      ...emptied.map(([, cell]) => ({ ...cell, ability: null })),
      ...written.map(([cell]) => cell),
    ];
    if (!body.length) return this.refuse("");
    try {
      const answer = await api<RowMonitoring>("POST", this.address, body);
      this.agreed = wanted;
      this.refuse("");
      this.show(answer);
      announceChange();
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      const [fault] = error.faults;
      const culprit = written[(fault?.index ?? -1) - emptied.length]?.[1];
      this.refuse(fault?.message ?? error.message, culprit);
    }
  }

  /** An empty message clears the refusal. */
  private refuse(message: string, culprit?: HTMLInputElement): void {
    const retry = culprit ? [] : [" ", linkButton("Try again", () => this.save())];
    this.refusal.replaceChildren(`Not saved. ${message}`, ...retry);
    this.refusal.hidden = !message;
    this.table.blame(culprit);
    if (message && !this.element.isConnected) toast(`A test was not saved. ${message}`, "error");
  }

  private drawTask({ options, task_technique: current }: Mode): void {
    const techniques = distinct(options.map((option) => option.technique));
    const state = JSON.stringify([current, techniques]);
    if (this.task.dataset.drawn === state) return;
    this.task.dataset.drawn = state;
    this.task.replaceChildren(current && `The row's task uses ${current}.`);
    if (!this.canEdit || !techniques.length) return;
    const choice = el(
      "select",
      { class: "form-select form-select-sm", "aria-label": "Test for the task" },
      !current && el("option", { value: "" }, "The best test"),
      ...techniques.map((name) => el("option", { selected: plain(name) === plain(current) }, name)),
    );
    const make = () => this.makeTask(choice.value, current);
    this.task.append(el("div", {}, choice, button("Make it the task", make)));
  }

  private async makeTask(technique: string, current: string): Promise<void> {
    if (current && !confirm(`Replace the row's task, which uses ${current}?`)) return;
    await this.attempts.run(async () => {
      await this.settled();
      await api("POST", `${this.address}task/`, technique ? { technique } : {});
      this.show(await api<RowMonitoring>("GET", this.address));
      announceChange();
    });
  }

  private offerNames(answer: RowMonitoring): void {
    const lists = (["techniques", "locations"] as const).map((what) => {
      const names = answer[what].map((name) => el("option", { value: name }));
      return el("datalist", { id: `monitoring-${what}` }, ...names);
    });
    // Replacing a list would close it under the typist.
    if (lists.some((list, index) => !list.isEqualNode(this.names.children[index] ?? null))) {
      this.names.replaceChildren(...lists);
    }
  }
}

function byKey(cells: Cell[]): Map<string, Cell> {
  return new Map(cells.map((cell) => [keyOf(cell), cell]));
}
