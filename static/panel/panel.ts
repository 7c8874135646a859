/** The panel beside the worksheet: the cursor's row, in tabs. It never takes the focus. */
import "./panel.css";

import { el } from "../site/dom";
import type { Row, Selection, WorksheetHost } from "../worksheet/host";
import { Counts } from "./counts";
import type { PanelTab, TabView } from "./tab";
import { TABS } from "./tabs";
import { dropUnsaved } from "./unsaved-work";

class Panel {
  private readonly buttons = new Map<PanelTab, HTMLButtonElement>();
  private readonly views = new Map<PanelTab, TabView>();
  private readonly heading = el("div", { class: "panel-heading" });
  private readonly body = el("div", { class: "panel-body", role: "tabpanel", tabindex: "0" });
  private readonly noRow = el("p", { class: "panel-quiet" }, "Select a row to see its details.");
  private readonly counts: Counts;
  private selection: Selection = { row: null, field: null, rowIds: [] };
  private current: PanelTab;
  private builtFor = "";

  constructor(
    private readonly element: HTMLElement,
    private readonly host: WorksheetHost,
  ) {
    const linked = new URLSearchParams(location.search).get("panel");
    this.current = this.tabs.find(({ name }) => name === linked) ?? this.tabs[0];
    this.counts = new Counts(host.studyId, () => this.showCounts());
    this.body.append(this.noRow);
    element.replaceChildren(el("div", { class: "panel" }, this.heading, this.tabList(), this.body));
    element.addEventListener("keydown", (event) => {
      if (event.key === "Escape" && !event.defaultPrevented) host.focusGrid();
    });
    // A click leaves the keyboard in the grid, if that is where it was, unless it is to type.
    element.addEventListener("mousedown", (event) => {
      const pressed = (event.target as Element).closest("button, summary, [role=button]");
      if (pressed && !element.contains(document.activeElement)) event.preventDefault();
    });
    // Nothing is drawn or fetched while the panel is folded away, so catch up when it returns.
    new IntersectionObserver(() => this.draw()).observe(element);
  }

  private get tabs(): PanelTab[] {
    return TABS.filter((tab) => tab.offered?.(this.host) ?? true);
  }

  select(selection: Selection): void {
    const column = this.host.fields.find(({ name }) => name === selection.field);
    const isLinked = !this.selection.row && this.current !== this.tabs[0];
    if (column && selection.field !== this.selection.field && this.current.follows && !isLinked) {
      this.current = this.tabs.find((tab) => tab.follows?.(column)) ?? this.current;
    }
    this.selection = selection;
    this.draw();
  }

  private open(tab: PanelTab): void {
    this.current = tab;
    this.draw();
    this.body.scrollTop = 0;
  }

  private tabList(): HTMLElement {
    const list = el("div", { class: "panel-tabs", role: "tablist", "aria-label": "Row details" });
    for (const tab of TABS) {
      const id = `panel-tab-${tab.name}`;
      const button = el("button", { type: "button", role: "tab", id }, tab.label);
      button.addEventListener("click", () => this.open(tab));
      this.buttons.set(tab, button);
      list.append(button);
    }
    list.addEventListener("keydown", ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (!step) return;
      this.open(this.tabs.at((this.tabs.indexOf(this.current) + step) % this.tabs.length)!);
      this.buttons.get(this.current)!.focus();
    });
    return list;
  }

  private draw(): void {
    if (!this.element.checkVisibility()) return;
    this.dropOutdatedViews();
    const { row, field, rowIds } = this.selection;
    for (const [tab, button] of this.buttons) {
      button.hidden = !this.tabs.includes(tab);
      button.ariaSelected = String(tab === this.current);
      button.tabIndex = tab === this.current ? 0 : -1;
    }
    this.body.setAttribute("aria-labelledby", this.buttons.get(this.current)!.id);
    this.heading.replaceChildren(...(row ? identity(row) : []));
    this.noRow.hidden = Boolean(row);
    const shown = row && this.view(this.current);
    for (const view of this.views.values()) view.element.hidden = view !== shown;
    if (row) shown?.show(row, field, rowIds);
    this.showCounts();
  }

  /** A teammate may complete or reopen the study, or change its kind or profile, at any time. */
  private dropOutdatedViews(): void {
    const { canEdit, studyKind, scales } = this.host;
    const state = JSON.stringify([canEdit, studyKind, scales]);
    if (state === this.builtFor) return;
    this.builtFor = state;
    if (!this.tabs.includes(this.current)) this.current = this.tabs[0];
    // Leaving a field saves what was typed in it.
    this.body.querySelector<HTMLElement>(".panel-field :focus")?.blur();
    dropUnsaved();
    for (const [tab, view] of this.views) {
      if (view.adapts) continue;
      view.element.remove();
      this.views.delete(tab);
    }
  }

  private showCounts(): void {
    const { row } = this.selection;
    const counts = row && this.element.checkVisibility() ? this.counts.of(row.id) : {};
    for (const [tab, button] of this.buttons) {
      const count = counts[tab.counts ?? ""];
      const mark = count ? [" ", el("span", { class: "panel-count" }, String(count))] : [];
      if (tab.counts) button.replaceChildren(tab.label, ...mark);
    }
  }

  private view(tab: PanelTab): TabView {
    if (!this.views.has(tab)) {
      const view = tab.create(this.host);
      this.views.set(tab, view);
      this.body.append(view.element);
    }
    return this.views.get(tab)!;
  }
}

function identity(row: Row): HTMLElement[] {
  const mode = String(row.failure_mode || "No failure mode yet");
  const context = [row.not_applicable && "Not applicable", row.item, row.failure_cause];
  const line = context.filter(Boolean).join(" · ");
  return [el("strong", { title: mode }, mode), el("span", { title: line }, line)];
}

export function mountPanel(element: HTMLElement, host: WorksheetHost): void {
  const panel = new Panel(element, host);
  host.onSelection((selection) => panel.select(selection));
}
