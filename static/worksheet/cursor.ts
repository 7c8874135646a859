/** The active cell, and the range selected from it. It keeps its row as others come and go. */
import type { Column } from "./columns";
import type { Sheet } from "./sheet";

export interface Place {
  row: number;
  column: number;
}

function clamp(value: number, length: number): number {
  return Math.max(0, Math.min(value, length - 1));
}

export class Cursor {
  at: Place = { row: 0, column: 0 };
  /** The far corner of the range. */
  end: Place = this.at;
  /** The place that should be scrolled into sight, until it has been. */
  wanted: Place | null = null;
  /** Until the user does something, the cursor stays at the top as sorted rows arrive. */
  isPlaced = false;
  /** Where a run of Tabs began, which Enter goes back to. */
  private tabbedFrom: number | null = null;

  constructor(private readonly sheet: Sheet) {}

  /** 0 if there are no rows. */
  get id(): number {
    return this.sheet.view.ids[this.at.row] ?? 0;
  }

  get column(): Column {
    return this.sheet.view.columns[this.at.column];
  }

  get range() {
    const { at, end } = this;
    const [top, bottom] = [at.row, end.row].sort((a, b) => a - b);
    const [left, right] = [at.column, end.column].sort((a, b) => a - b);
    return { top, bottom, left, right };
  }

  get isRange(): boolean {
    return this.at.row !== this.end.row || this.at.column !== this.end.column;
  }

  /** The selected rows, without the empty one at the end. */
  get ids(): number[] {
    const { view } = this.sheet;
    return view.ids.slice(this.range.top, Math.min(this.range.bottom + 1, view.count));
  }

  get columns(): Column[] {
    return this.sheet.view.columns.slice(this.range.left, this.range.right + 1);
  }

  get holdsWholeRows(): boolean {
    return this.columns.length === this.sheet.view.columns.length;
  }

  select(at: Place, end = at, shown: Place | null = at): void {
    this.at = this.inside(at);
    this.end = this.inside(end);
    this.wanted = shown && this.inside(shown);
    this.tabbedFrom = null;
    this.isPlaced = true;
    this.sheet.redraw();
  }

  /** Move the cursor, or with `extend` the far corner of the range. */
  go(to: Partial<Place>, extend = false): void {
    const place = { ...(extend ? this.end : this.at), ...to };
    this.select(extend ? this.at : place, place, place);
  }

  selectRows(from: number, to: number): void {
    const last = this.sheet.view.columns.length - 1;
    this.select({ row: from, column: 0 }, { row: to, column: last }, null);
  }

  /** Go to a row and a field, as far as they are on show. */
  find(id: number, field?: string): void {
    const { ids, columns } = this.sheet.view;
    const row = ids.indexOf(id);
    const column = columns.findIndex(({ name }) => name === field);
    this.go({ ...(row >= 0 && { row }), ...(column >= 0 && { column }) });
  }

  tab(step: 1 | -1): void {
    const { ids, columns } = this.sheet.view;
    const from = this.tabbedFrom ?? this.at.column;
    const { row, column } = this.at;
    if (columns[column + step]) {
      this.go({ column: column + step });
      this.tabbedFrom = from;
    } else if (ids[row + step]) {
      this.go({ row: row + step, column: step > 0 ? 0 : columns.length - 1 });
    }
  }

  enter(step: 1 | -1): void {
    this.go({ row: this.at.row + step, column: this.tabbedFrom ?? this.at.column });
  }

  /** An arrow key. With `leap`, to the edge of the filled cells, as Ctrl does in a spreadsheet. */
  step(down: number, right: number, extend: boolean, leap: boolean): void {
    const { view } = this.sheet;
    const next = ({ row, column }: Place) => ({ row: row + down, column: column + right });
    const exists = ({ row, column }: Place) => row >= 0 && row < view.count && view.columns[column];
    const filled = (place: Place) =>
      exists(place) && this.sheet.text(view.ids[place.row], view.columns[place.column]) !== "";
    const start = extend ? this.end : this.at;
    let place = next(start);
    if (leap && filled(start) && filled(place)) {
      while (filled(next(place))) place = next(place);
    } else if (leap) {
      while (!filled(place) && exists(next(place))) place = next(place);
    }
    this.go(place, extend);
  }

  /** Keep to the same cells after the view has changed from these rows and columns. */
  follow(ids: number[], columns: Column[]): void {
    const { view, rows } = this.sheet;
    const isArriving = !this.isPlaced && (!this.sheet.isLoaded || ids.length < 2);
    const moved = (place: Place): Place => {
      const row = isArriving ? 0 : view.ids.indexOf(rows.real(ids[place.row]));
      const column = view.columns.findIndex(({ name }) => name === columns[place.column]?.name);
      return this.inside({
        row: row < 0 ? place.row : row,
        column: column < 0 ? place.column : column,
      });
    };
    this.at = moved(this.at);
    this.end = moved(this.end);
    this.wanted &&= moved(this.wanted);
  }

  private inside({ row, column }: Place): Place {
    const { ids, columns } = this.sheet.view;
    return { row: clamp(row, ids.length), column: clamp(column, columns.length) };
  }
}
