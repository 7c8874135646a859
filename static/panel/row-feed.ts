/** Keeps something read from the API in step with the cursor's row. */
import { ApiError } from "../site/api";
import { onChange } from "../site/changes";
import { el, linkButton } from "../site/dom";
import type { Row } from "../worksheet/host";

/** Long enough that a held arrow key fetches nothing on its way. */
const SETTLE_MS = 120;

export class RowFeed<T> {
  /** Says why, when the answer could not be fetched. The tab places it. */
  readonly failure = el("div", { class: "form-error", role: "alert", hidden: true });
  private row: Row | null = null;
  private wanted = "";
  private latest = 0;
  private timer = 0;

  /** `draw` gets null while there is nothing yet for this row. */
  constructor(
    private readonly view: HTMLElement,
    private readonly load: (rowId: number) => Promise<T>,
    private readonly draw: (answer: T | null) => void,
  ) {}

  /** For what can change while the row itself does not, such as its comments. */
  followStudy(): this {
    onChange(() => this.refresh());
    return this;
  }

  show(row: Row): void {
    const wanted = `${row.id} ${row.version}`;
    if (wanted === this.wanted) return;
    if (row.id !== this.row?.id) this.draw(null);
    this.row = row;
    this.refresh();
    this.wanted = wanted;
  }

  refresh(): void {
    const turn = ++this.latest;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.fetch(turn), SETTLE_MS);
  }

  private async fetch(turn: number): Promise<void> {
    if (!this.row || this.row.id < 0 || !this.view.checkVisibility()) {
      this.wanted = "";
      return;
    }
    try {
      const answer = await this.load(this.row.id);
      if (turn !== this.latest) return;
      this.failure.hidden = true;
      this.draw(answer);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      if (turn !== this.latest) return;
      const retry = linkButton("Try again", () => this.refresh());
      this.failure.replaceChildren(`${error.message} `, retry);
      this.failure.hidden = false;
    }
  }
}
