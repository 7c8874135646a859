/** The list under a cell being typed in: its ranks or choices, or what the team has written. */
import { el } from "../site/dom";
import type { Column, Option } from "./columns";
import type { Sheet } from "./sheet";

/** Longer than the gap between keys in steady typing. */
const PAUSE_MS = 250;

export class Picklist {
  private readonly list = el("div", { id: "sheet-options", role: "listbox", tabindex: "-1" });
  private readonly hint = el("p");
  readonly element = el("div", { class: "sheet-picklist", hidden: true }, this.list, this.hint);
  /** The arrow keys move in the list. Otherwise they leave the cell, whatever has popped up. */
  isEntered = false;
  private options: Option[] = [];
  private active = -1;
  private timer = 0;
  private turn = 0;
  /** Typed text for which the server gave every suggestion it has. */
  private exhausted: string | null = null;

  constructor(
    private readonly sheet: Sheet,
    private readonly onPick: () => void,
  ) {
    this.list.ariaLabel = "Values to pick from";
    this.element.addEventListener("mousedown", (event) => event.preventDefault());
  }

  get picked(): Option | undefined {
    return this.options[this.active];
  }

  /** Several choices fit what was typed, so the arrows are needed to tell them apart. */
  get isUndecided(): boolean {
    return this.options.length > 1 && this.active < 0;
  }

  /** With `whole`, every option is offered and the typed one marked. */
  offer(column: Column, typed: string, whole = false): void {
    const fixed = column.options();
    const text = typed.trim().toLowerCase();
    this.hint.textContent = column.reason ? "Add a reason after a colon, as in 4: seen twice" : "";
    if (column.field.kind === "text") return this.suggest(column, typed, whole);
    const words = (label: string) => label.toLowerCase().match(/[\p{L}\d-]+/gu) ?? [];
    const exact = fixed.find(({ text: own, label }) =>
      [own, label.replace(/^\d+ +/, "")].some((each) => each.toLowerCase() === text),
    );
    const fitting = fixed.filter(({ label }) =>
      words(text).every((part) => words(label).some((word) => word.startsWith(part))),
    );
    // A number is taken as typed: 1 must never become 10.
    if (whole || !/^\p{L}/u.test(text)) return this.show(fixed, exact);
    this.show(fitting, exact ?? (fitting.length === 1 ? fitting[0] : undefined));
  }

  move(step: number): void {
    this.isEntered = true;
    const index = Math.max(0, Math.min(this.active + step, this.options.length - 1));
    this.show(this.options, this.options[index]);
  }

  close(): void {
    clearTimeout(this.timer);
    this.turn++;
    this.isEntered = false;
    this.exhausted = null;
    this.show([]);
  }

  private suggest(column: Column, typed: string, atOnce: boolean): void {
    const turn = ++this.turn;
    clearTimeout(this.timer);
    this.hint.textContent = "Written before by your team. Alt+↓ to pick";
    const text = typed.toLowerCase();
    const fits = ({ text: whole }: Option) => whole !== typed && whole.toLowerCase().includes(text);
    const starts = (option: Option) => Number(option.text.toLowerCase().startsWith(text));
    this.show(text ? this.options.filter(fits).sort((a, b) => starts(b) - starts(a)) : []);
    const isKnown = !atOnce && this.exhausted !== null && typed.startsWith(this.exhausted);
    this.exhausted = isKnown ? typed : null;
    if (isKnown) return;
    if (typed.length > 200 || (typed.trim().length < 2 && !atOnce)) return;
    const ask = async () => {
      const query = new URLSearchParams({ field: column.name, q: typed });
      const { suggestions, complete } = await this.sheet
        .request<{ suggestions: string[]; complete: boolean }>("GET", `suggestions/?${query}`)
        .catch(() => ({ suggestions: [], complete: false }));
      if (turn !== this.turn) return;
      if (complete && typed) this.exhausted = typed;
      const options = suggestions.map((each) => ({ text: each, label: each }));
      const chosen = options.find((option) => option.text === this.picked?.text);
      this.show(options, chosen ?? (this.isEntered ? options[0] : undefined));
    };
    this.timer = setTimeout(ask, atOnce ? 0 : PAUSE_MS);
  }

  private show(options: Option[], picked?: Option): void {
    this.options = options;
    this.active = picked ? options.indexOf(picked) : -1;
    this.element.hidden = !options.length;
    const lines = options.map(({ label, detail }, index) => {
      const line = el("div", { role: "option" }, el("span", {}, label));
      if (detail) line.append(el("small", {}, detail));
      line.ariaSelected = String(index === this.active);
      if (index === this.active) line.id = "sheet-option";
      line.addEventListener("click", () => {
        this.active = index;
        this.onPick();
      });
      return line;
    });
    this.list.replaceChildren(...lines);
    const active = lines[this.active];
    if (active) this.list.scrollTop = active.offsetTop - this.list.clientHeight / 2;
    this.sheet.redraw();
  }
}
