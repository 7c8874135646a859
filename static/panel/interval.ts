/** Works out a row's interval, shows the arithmetic and the P-F curve, and writes it on the row. */
import "../intervals/interval.css";

import { drawChart, type ChartSpec } from "../charts/draw";
import { IntervalForm, type Inputs } from "../intervals/form";
import { api, ApiError } from "../site/api";
import { Attempts } from "../site/attempts";
import { announceChange } from "../site/changes";
import { button, el, linkButton } from "../site/dom";
import { clearErrors, markErrors } from "../site/forms";
import { counted } from "../site/words";
import type { Row, WorksheetHost } from "../worksheet/host";
import { warning } from "./controls";
import { RowFeed } from "./row-feed";
import { choiceLabel, choosesStrategy, fieldOf, rowAddress } from "./tab";
import type { PanelTab, TabView } from "./tab";
import { guardUnsaved } from "./unsaved-work";

interface RowInterval {
  kept: { inputs: Inputs; differs: boolean; standing: string } | null;
  suggested_method: string;
  suggested_fraction: string;
  typical_pf: string;
}

interface Preview {
  interval: { text: string };
  steps: string[];
  warnings: string[];
  chart: ChartSpec | null;
}

class Interval implements TabView {
  readonly element = el("div", { class: "interval" });
  private readonly form: IntervalForm;
  private readonly held = el("b");
  private readonly standing = el("div", { role: "status" });
  private readonly accept = button("", () => this.save([this.row.id]), "btn btn-sm btn-primary");
  private readonly spread = button("", () => this.saveSelection());
  private readonly remove = linkButton("Remove calculation", () => this.forget());
  private readonly footer = el("div", { class: "panel-footer" });
  private readonly attempts = new Attempts();
  /** By row, so that what was typed waits while the cursor is elsewhere. */
  private readonly unsaved = new Map<number, Inputs>();
  private readonly feed: RowFeed<RowInterval>;
  private readonly previews: RowFeed<Preview | ApiError | null>;
  private filled = "";
  private previewed = "";
  private row!: Row;
  private selected: number[] = [];

  constructor(private readonly host: WorksheetHost) {
    this.form = new IntervalForm(fieldOf(host, "interval_unit").choices!, () => {
      this.unsaved.set(this.row.id, this.form.read());
      this.attempts.clear();
      this.accept.textContent = "Accept";
      this.previewed = "";
      this.previews.refresh();
    });
    this.feed = new RowFeed<RowInterval>(
      this.element,
      (rowId) => api("GET", `${rowAddress(host, rowId)}interval/`),
      (answer) => this.draw(answer),
    ).followStudy();
    this.previews = new RowFeed(
      this.element,
      () => this.preview(),
      (answer) => this.drawPreview(answer),
    );
    const buttons = el("div", { class: "panel-choices" }, this.accept, this.spread, this.remove);
    this.footer.append(buttons, this.attempts.refusal);
    this.form.element.disabled = !host.canEdit;
    const rounds = el("a", { href: `/studies/${host.studyId}/intervals/?show=rounds` }, "Rounds");
    const onRow = el("div", {}, "On the row: ", this.held);
    const line = el("div", { class: "panel-byline" }, onRow, rounds);
    this.element.append(
      el("div", { class: "panel-outcome interval-held" }, line, this.standing),
      this.feed.failure,
      this.form.element,
      this.footer,
    );
    guardUnsaved(() => this.unsaved.size > 0);
  }

  show: TabView["show"] = (row, _, selectedIds) => {
    if (row.id !== this.row?.id) this.attempts.clear();
    this.row = row;
    this.selected = selectedIds.filter((id) => id > 0);
    this.spread.hidden = this.selected.length < 2;
    this.spread.textContent = `Apply to ${counted(this.selected.length, "row")}`;
    const unit = choiceLabel(this.host, row, "interval_unit").toLowerCase() || "(no unit)";
    const period = Number(row.interval) === 1 ? unit.replace(/s$/, "") : `${row.interval} ${unit}`;
    this.held.textContent = row.interval ? `every ${period}` : "no interval";
    this.feed.show(row);
    this.previews.show(row);
  };

  private get address(): string {
    return `/api/v1/studies/${this.host.studyId}/intervals/`;
  }

  private draw(answer: RowInterval | null): void {
    this.form.element.hidden = !answer;
    this.footer.hidden = !answer || !this.host.canEdit;
    const { differs = false, standing = "" } = answer?.kept ?? {};
    const agreement = answer?.kept ? standing || "It agrees with the calculation." : "";
    this.standing.replaceChildren(differs ? warning(standing) : agreement);
    if (!answer) {
      this.filled = "";
      return;
    }
    const { kept, suggested_method: method, suggested_fraction: fraction, typical_pf } = answer;
    this.remove.hidden = !kept;
    const hints = [
      typical_pf && `The technique's typical P-F is ${typical_pf}.`,
      fraction === "THIRD" && method === "PF_ESTIMATE" && "High severity suggests a third.",
    ];
    this.form.hint.textContent = hints.filter(Boolean).join(" ");
    this.form.hint.hidden = !this.form.hint.textContent;
    const start = { method, fraction, unit: method === "PF_ESTIMATE" ? "WEEKS" : "YEARS" };
    const state = JSON.stringify([this.row.id, kept?.inputs ?? start]);
    const typed = this.unsaved.get(this.row.id);
    if (!this.filled || (!typed && state !== this.filled)) {
      this.form.fill(typed ?? kept?.inputs ?? start);
    }
    this.filled = state;
    this.previews.refresh();
  }

  private async preview(): Promise<Preview | ApiError | null> {
    if (this.form.element.hidden || !this.form.isFilled) return null;
    try {
      return await api<Preview>("POST", `${this.address}preview/`, this.form.read());
    } catch (error) {
      if (error instanceof ApiError) return error;
      throw error;
    }
  }

  private drawPreview(answer: Preview | ApiError | null): void {
    const { element, result } = this.form;
    const state = JSON.stringify([this.row.id, answer]);
    if (state === this.previewed) return;
    this.previewed = state;
    clearErrors(element);
    this.accept.textContent = "Accept";
    result.replaceChildren();
    if (!answer) return;
    if (answer instanceof ApiError) {
      const unplaced = markErrors(element, answer).join(" ");
      if (unplaced) result.append(el("div", { class: "form-error", role: "alert" }, unplaced));
      return;
    }
    this.accept.textContent = `Accept ${answer.interval.text}`;
    const steps = answer.steps.map((step) => el("li", {}, step));
    result.append(el("ol", { class: "panel-steps" }, ...steps), ...answer.warnings.map(warning));
    if (answer.chart) void drawChart(result.appendChild(el("div")), answer.chart);
  }

  private async save(rows: number[]): Promise<void> {
    const { id } = this.row;
    const typed = this.unsaved.get(id);
    await this.attempts.run(async () => {
      try {
        await api("POST", this.address, { ...this.form.read(), rows });
      } catch (error) {
        if (error instanceof ApiError && id === this.row.id) this.drawPreview(error);
        throw error;
      }
      if (this.unsaved.get(id) === typed) this.unsaved.delete(id);
      announceChange();
    });
  }

  private saveSelection(): void {
    const question = `Replace the interval of the ${counted(this.selected.length, "row")} selected?`;
    if (confirm(question)) void this.save(this.selected);
  }

  private async forget(): Promise<void> {
    const { id } = this.row;
    const address = `${rowAddress(this.host, id)}interval/`;
    if (!(await this.attempts.run(() => api("DELETE", address)))) return;
    this.unsaved.delete(id);
    announceChange();
  }
}

export const intervalTab: PanelTab = {
  name: "interval",
  label: "Interval",
  offered: choosesStrategy,
  create: (host) => new Interval(host),
};
