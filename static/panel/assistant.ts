/** From a row's mechanism to its techniques, and on to drafts that the engineer accepts. */
import "../techniques/assistant.css";

import { api } from "../site/api";
import { Attempts } from "../site/attempts";
import { announceChange } from "../site/changes";
import { button, el, linkButton } from "../site/dom";
import { counted } from "../site/words";
import { acceptance, inWords, type Outcome } from "../techniques/acceptance";
import { freshWork } from "../techniques/assistance";
import type { Assistance, Choice, Work } from "../techniques/assistance";
import { draftList } from "../techniques/drafts";
import { OfferList } from "../techniques/offers";
import type { WorksheetHost } from "../worksheet/host";
import { input, labelled, options, pair, prose, select } from "./controls";
import { RowFeed } from "./row-feed";
import { choosesStrategy, fieldOf, rowAddress, type PanelTab, type TabView } from "./tab";
import { guardUnsaved } from "./unsaved-work";

const LISTS = ["mechanism", "machine_size", "mounting"] as const;
const NO_ZONES = "The zones start at 15 kW. For a smaller machine, give your own limits.";

class Assistant implements TabView {
  readonly element = el("div", { class: "assistant" });
  private readonly form = el("fieldset", { "aria-label": "Task assistant" });
  private readonly noTask = el("p", { class: "panel-quiet" });
  private readonly lists = {
    mechanism: select("mechanism"),
    machine_size: select("machine_size"),
    mounting: select("mounting"),
  };
  private readonly suggestions = el("div", { class: "panel-choices" });
  private readonly offers: OfferList;
  private readonly other = input("other", "Type its name, then Enter");
  private readonly zones = el("div");
  private readonly noZones = el("p", { class: "panel-quiet" }, NO_ZONES);
  private readonly reasoning = prose("reasoning", "Why this technique, and not the others");
  private readonly drafts = el("div");
  private readonly spread = button("", () => this.save(this.selected));
  private readonly saved = el("div", { class: "panel-quiet", role: "status" });
  private readonly attempts = new Attempts();
  private readonly works = new Map<number, Work>();
  private readonly feed: RowFeed<Assistance>;
  private help: Assistance | null = null;
  private drawn = "";
  /** A choice has changed, and the drafts in sight are still those of the one before. */
  private isStale = false;
  private rowId = 0;
  private selected: number[] = [];

  constructor(private readonly host: WorksheetHost) {
    this.offers = new OfferList(fieldOf(host, "machine_state").choices!, (c) => this.choose(c));
    this.feed = new RowFeed<Assistance>(
      this.element,
      (rowId) => this.load(rowId),
      (help) => this.draw(help),
    ).followStudy();
    const { mechanism, machine_size, mounting } = this.lists;
    const save = button("Save and accept ticked", () => this.save(), "btn btn-sm btn-primary");
    const buttons = el("div", { class: "panel-choices" }, save, this.spread);
    const footer = el("div", { class: "panel-footer", hidden: !host.canEdit }, buttons);
    footer.append(this.saved, this.attempts.refusal);
    this.zones.append(
      pair(labelled("Machine size", machine_size), labelled("Mounting", mounting)),
      this.noZones,
    );
    this.form.disabled = !host.canEdit;
    this.form.append(
      labelled("Mechanism", mechanism),
      this.suggestions,
      el("h2", {}, "Primary technique"),
      this.offers.element,
      labelled("Another technique", this.other),
      this.zones,
      labelled("Reasoning", this.reasoning),
      this.drafts,
      footer,
    );
    this.element.append(this.feed.failure, this.noTask, this.form);
    this.listen();
  }

  show: TabView["show"] = (row, _, selectedIds) => {
    if (row.id !== this.rowId) {
      this.attempts.clear();
      this.saved.textContent = this.other.value = "";
    }
    this.rowId = row.id;
    this.selected = selectedIds.filter((id) => id > 0);
    this.spread.hidden = this.selected.length < 2;
    this.spread.textContent = `Fill empty cells of ${counted(this.selected.length, "row")}`;
    this.feed.show(row);
  };

  private get work(): Work {
    return this.works.get(this.rowId)!;
  }

  private listen(): void {
    for (const name of LISTS) {
      const list = this.lists[name];
      list.addEventListener("change", () => this.choose({ [name]: list.value || null }));
    }
    this.reasoning.addEventListener("input", () => {
      this.work.choice.reasoning = this.reasoning.value;
      this.work.unsaved = true;
    });
    this.other.maxLength = 200;
    this.other.addEventListener("change", () => {
      const [name, { primary, supplementary }] = [this.other.value.trim(), this.work.choice];
      this.other.value = "";
      if (!name || name === primary || supplementary.includes(name)) return;
      this.choose(primary ? { supplementary: [...supplementary, name] } : { primary: name });
    });
    guardUnsaved(() => [...this.works.values()].some(({ unsaved }) => unsaved));
  }

  private choose(change: Partial<Choice>): void {
    const { work } = this;
    // Words and ticks that were meant for one technique's drafts are not for another's.
    if (change.primary) Object.assign(work, { wording: {}, ticks: {} });
    if ("machine_size" in change || "mounting" in change) delete work.wording.acceptable_limits;
    Object.assign(work.choice, change);
    work.unsaved = true;
    this.isStale ||= Object.keys(change).some((name) => name !== "supplementary");
    this.drafts.ariaBusy = String(this.isStale);
    this.saved.textContent = "";
    this.feed.refresh();
  }

  private load(rowId: number): Promise<Assistance> {
    const work = this.works.get(rowId);
    const tried = work?.unsaved ? ([...LISTS, "primary"] as const) : [];
    const query = new URLSearchParams(tried.map((name) => [name, work!.choice[name] ?? ""]));
    return api("GET", `${rowAddress(this.host, rowId)}task-assistant/?${query}`);
  }

  private draw(help: Assistance | null): void {
    this.help = help;
    this.isStale = false;
    this.drafts.ariaBusy = null;
    this.noTask.textContent = help?.no_task ?? "";
    this.noTask.hidden = !help?.no_task;
    this.form.hidden = !help || Boolean(help.no_task);
    if (!help) return;
    if (!this.works.get(this.rowId)?.unsaved) {
      const { ticks = {} } = this.works.get(this.rowId) ?? {};
      const kept = Object.assign(this.works.get(this.rowId) ?? {}, freshWork(help.choice));
      this.works.set(this.rowId, Object.assign(kept, { ticks }));
    }
    const { reasoning, ...choice } = this.work.choice;
    if (this.reasoning.value !== reasoning) this.reasoning.value = reasoning;
    // Left alone if it is the same, so that a colleague's edit elsewhere costs no focus.
    const state = JSON.stringify([this.rowId, help, choice]);
    if (state === this.drawn) return;
    this.drawn = state;
    this.keepingFocus(() => this.paint(help, this.work));
  }

  private paint(help: Assistance, work: Work): void {
    for (const name of LISTS) {
      const list = this.lists[name];
      if (!list.length) list.append(...options({ "": "Not chosen", ...help.labels[name] }));
      list.value = work.choice[name] ?? "";
    }
    const labels = help.labels.mechanism;
    const suggested = help.suggested_mechanisms.map(({ mechanism, word }) =>
      linkButton(`${labels[mechanism]} (“${word}”)`, () => this.choose({ mechanism })),
    );
    this.suggestions.replaceChildren("The row suggests:", ...suggested);
    this.suggestions.hidden = !suggested.length;
    this.offers.draw(help.techniques, work.choice);
    this.zones.hidden = !help.uses_zones;
    this.noZones.hidden = work.choice.machine_size !== "SMALL";
    const drafts = this.host.canEdit ? draftList(this.host, help, work) : [];
    const heading = el("h2", { hidden: !drafts.length }, "Drafts to accept");
    this.drafts.replaceChildren(heading, ...drafts);
  }

  private keepingFocus(redraw: () => void): void {
    const held = document.activeElement as HTMLInputElement;
    const wasHere = this.form.contains(held);
    redraw();
    if (!wasHere || held.isConnected) return;
    const alike = [...this.form.querySelectorAll<HTMLInputElement>("[name]")].filter(
      ({ name }) => name === held.name,
    );
    (alike.find(({ value }) => value === held.value) ?? alike[0] ?? this.lists.mechanism).focus();
  }

  private async save(selection?: number[]): Promise<void> {
    const { work, rowId } = this;
    if (this.isStale) {
      this.saved.textContent = "The drafts are changing. Read them, then save.";
      return;
    }
    const accepted = acceptance(work, this.help!.drafts, Boolean(selection));
    const typed = () => JSON.stringify([work.choice, work.wording]);
    const sent = typed();
    await this.attempts.run(async () => {
      const address = `/api/v1/studies/${this.host.studyId}/technique-choices/`;
      const body = { ...work.choice, ...accepted, rows: selection ?? [rowId] };
      const outcomes = await api<Outcome[]>("POST", address, body);
      // What was typed meanwhile is still to be saved.
      if (typed() === sent) Object.assign(work, { unsaved: false, ticks: {} });
      this.drawn = "";
      if (rowId === this.rowId) this.saved.textContent = inWords(outcomes);
      announceChange();
    });
  }
}

export const assistantTab: PanelTab = {
  name: "assistant",
  label: "Assistant",
  offered: choosesStrategy,
  create: (host) => new Assistant(host),
};
