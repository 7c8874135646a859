/** Reads the rest of the rows, then others' edits, and tells them where this cursor is. */
import { ApiError } from "../site/api";
import type { Sheet } from "./sheet";
import type { Block, Colleague, StudyState } from "./study";

interface News {
  number: number;
  present: Colleague[];
  study?: StudyState;
  rows?: Block;
  rows_only?: boolean;
  reload?: boolean;
}

const POLL_MS = 1000;
const HIDDEN_POLL_MS = 5000;
const STILL_HERE_MS = 8000;

export class Live {
  private told = { place: "", at: 0 };
  private wake = () => {};

  constructor(private readonly sheet: Sheet) {
    document.addEventListener("visibilitychange", () => this.wake());
    addEventListener("online", () => this.wake());
  }

  async run(): Promise<never> {
    void this.load();
    for (;;) {
      await this.attempt(() => this.poll());
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        setTimeout(resolve, document.hidden ? HIDDEN_POLL_MS : POLL_MS);
      });
    }
  }

  private async load(): Promise<void> {
    const { sheet } = this;
    const { next } = sheet.opening.rows;
    if (next) await this.readFrom(next);
    performance.mark("worksheet-loaded");
    if (sheet.isLoaded) return;
    sheet.isLoaded = true;
    // Ranks exist only now.
    const { sort, filters } = sheet.query;
    const asked = [...sort, ...filters.map(({ column }) => column)];
    sheet.refresh(() => asked.some(({ name }) => name === "rank") && sheet.view.reapply());
  }

  private async readFrom(start: string): Promise<Set<number>> {
    const { sheet } = this;
    const met = new Set<number>();
    let after: string | null | undefined = start;
    while (typeof after === "string") {
      const isRead = await this.attempt(async () => {
        const block: Block = await sheet.request(
          "GET",
          `sheet/?after=${encodeURIComponent(after!)}`,
        );
        for (const id of sheet.rows.merge(block)) met.add(id);
        after = block.next;
      });
      if (!isRead) await new Promise((resolve) => setTimeout(resolve, 2 * POLL_MS));
    }
    return met;
  }

  private async poll(): Promise<void> {
    const { sheet } = this;
    const news = await this.ask(`?after=${sheet.heardUpTo}`);
    sheet.colleagues = news.present;
    if (news.study) sheet.describe(news.study);
    // These may be our own new rows, which would show twice until their ids are known.
    if (sheet.outbox.queue[0]?.create?.length && !sheet.outbox.failure) return;
    if (news.rows) sheet.rows.merge(news.rows);
    if (news.reload) {
      const dropAllBut = sheet.rows.expectAll();
      dropAllBut(await this.readFrom(""));
    }
    sheet.heardUpTo = news.number;
    if (news.rows || news.reload) sheet.announce(news.number, Boolean(news.rows_only));
  }

  /** One request gets the news and, if need be, tells where the cursor is. */
  private async ask(query: string): Promise<News> {
    const { sheet, told } = this;
    const { id, column } = sheet.cursor;
    const place = { row: id > 0 ? id : null, field: column.name };
    const telling = { place: JSON.stringify(place), at: Date.now() };
    if (telling.place !== told.place || telling.at - told.at >= STILL_HERE_MS) {
      try {
        const news = await sheet.request<News>("PUT", `presence/${query}`, place);
        this.told = telling;
        return news;
      } catch (error) {
        // A refusal to note the place is no reason to go without the news.
        if (!(error instanceof ApiError && error.status)) throw error;
      }
    }
    return sheet.request("GET", `live/${query}`);
  }

  private async attempt(work: () => Promise<void>): Promise<boolean> {
    const { sheet } = this;
    try {
      await work();
      sheet.outOfTouch = null;
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      sheet.outOfTouch = error;
      sheet.colleagues = [];
    }
    sheet.refresh();
    return !sheet.outOfTouch;
  }
}
