/** Every row's open comments and files, read at once so that moving the cursor asks nothing. */
import { api, ApiError } from "../site/api";
import { onChange } from "../site/changes";

type Counted = Record<string, number>;

export class Counts {
  private byRow = new Map<number, Counted>();
  private isStale = true;
  private latest = 0;

  /** `redraw` is called when it is worth asking `of` again. */
  constructor(
    private readonly studyId: number,
    private readonly redraw: () => void,
  ) {
    onChange((rowsOnly) => {
      if (rowsOnly) return;
      this.isStale = true;
      redraw();
    });
  }

  of(rowId: number): Counted {
    if (this.isStale) void this.read();
    return this.byRow.get(rowId) ?? {};
  }

  private async read(): Promise<void> {
    const turn = ++this.latest;
    this.isStale = false;
    try {
      const { rows } = await api<{ rows: Counted[] }>(
        "GET",
        `/api/v1/studies/${this.studyId}/counts/`,
      );
      if (turn !== this.latest) return;
      this.byRow = new Map(rows.map((each) => [each.row, each]));
      this.redraw();
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      // The worksheet says that the server is out of reach. The next move tries again.
      this.isStale = true;
    }
  }
}
