/** The worksheet's state. Keys change it at once; the page is drawn from it on the next frame. */
import { api, ApiError } from "../site/api";
import { announceChange, announceRowChange } from "../site/changes";
import { notice, toast } from "../site/dom";
import { counted } from "../site/words";
import { type Column, describeColumns, RANK } from "./columns";
import { Cursor } from "./cursor";
import { type Action, type Gesture, newKey, patchesOf } from "./gesture";
import { History } from "./history";
import { Outbox } from "./outbox";
import { Query } from "./query";
import { Rows } from "./rows";
import type { Colleague, Opening, StudyState } from "./study";
import { type UnsavedCell, UnsavedCells } from "./unsaved";
import { View } from "./view";

/** A connection can drop without a word. Every request here is safe to make again. */
const PATIENCE_MS = 30_000;

export class Sheet {
  study: StudyState;
  columns: Map<string, Column>;
  isLoaded: boolean;
  /** Every change set up to this number is in the rows. */
  heardUpTo: number;
  colleagues: Colleague[] = [];
  /** Why the last request for others' edits failed. */
  outOfTouch: ApiError | null = null;
  /** The row being typed in, which stays on show even if a colleague deletes it. */
  typingIn: number | null = null;
  /** The fields that the first rows fill. */
  readonly used: Set<string>;
  readonly rows = new Rows();
  readonly query = new Query(() => this.columns);
  readonly view = new View(this);
  readonly cursor = new Cursor(this);
  readonly history = new History(this);
  readonly unsaved: UnsavedCells;
  readonly outbox: Outbox;
  private readonly painters: (() => void)[] = [];
  private frame = 0;
  private announced: number;
  private ranks = { edition: -1, byScore: new Map<unknown, number>() };

  constructor(readonly opening: Opening) {
    this.study = opening.study;
    this.columns = describeColumns(opening.fields, this.study);
    this.isLoaded = !opening.rows.next;
    this.used = new Set(Object.keys(opening.rows.columns));
    this.announced = this.heardUpTo = opening.number;
    this.unsaved = new UnsavedCells(opening.storage_key);
    this.outbox = new Outbox(this);
    this.rows.merge(opening.rows);
    this.view.chooseColumns();
    this.view.reapply();
    this.refresh();
  }

  get canEdit(): boolean {
    return !this.study.read_only;
  }

  value(id: number, name: string): unknown {
    return name === RANK ? this.rank(id) : this.rows.value(id, name);
  }

  /** What the cell shows, which is a refused value for as long as it has one. */
  text(id: number, column: Column): string {
    const unsaved = this.unsaved.at(id, column.name);
    return column.text(unsaved ? unsaved.value : this.value(id, column.name));
  }

  /** Says why, if the answer is no. */
  mayEdit(): boolean {
    if (!this.canEdit) notice(`Read-only: ${this.study.read_only}.`);
    return this.canEdit;
  }

  /** Do something as one undoable change set. Says whether it was taken on. */
  perform(action: Action, listener?: (error?: ApiError) => void): boolean {
    const most = this.opening.most_rows_at_once;
    const lists = [action.update, action.create, action.move, action.delete];
    if (lists.some((rows) => rows && rows.length > most)) {
      toast(`One edit can change at most ${counted(most, "row")}. Import adds more.`, "error");
      return false;
    }
    const gesture: Gesture = { ...action, key: newKey() };
    for (const { id, values } of patchesOf(gesture)) {
      for (const name in values) this.unsaved.drop({ row: id, name });
    }
    const created = gesture.create?.map(({ id }) => id) ?? [];
    if (created.length) this.view.admit(created, gesture.after ?? gesture.before);
    this.cursor.isPlaced = true;
    this.history.record(gesture);
    this.outbox.add(gesture, listener);
    return true;
  }

  dropUnsaved(which: (cell: UnsavedCell) => boolean): void {
    for (const cell of this.unsaved.all().filter(which)) this.unsaved.drop(cell);
    this.refresh();
  }

  /** New rows have been given their ids. */
  renumber(): void {
    this.unsaved.renumber(this.rows.real);
    this.view.renumber(this.rows.real);
  }

  describe(study: StudyState): void {
    const shape = ({ kind, extra_columns, scales }: StudyState) =>
      JSON.stringify([kind, extra_columns, scales]);
    const isReshaped = shape(study) !== shape(this.study);
    this.study = study;
    if (!isReshaped) return;
    const terms = () => this.query.sort.length + this.query.filters.length;
    const termsBefore = terms();
    this.columns = describeColumns(this.opening.fields, study);
    this.ranks.edition = -1;
    this.refresh(() => {
      // A column that is removed takes its sort and its filter with it.
      if (terms() !== termsBefore) this.view.reapply();
      this.view.chooseColumns();
    });
  }

  /** Change the sort or the filters, and start again from the top. */
  ask(changes: Parameters<Query["set"]>[0]): void {
    this.query.set(changes);
    this.refresh(() => {
      this.view.reapply();
      this.view.chooseColumns();
    });
    this.cursor.go({ row: 0 });
  }

  showColumns(choice: string): void {
    this.query.set({ columns: choice });
    this.refresh(() => this.view.chooseColumns());
  }

  /** Put the cursor on a cell, showing it if it is filtered out or its column is hidden. */
  goTo(id: number, field?: string): void {
    const { view } = this;
    if (field && this.columns.has(field) && !view.columns.some(({ name }) => name === field)) {
      this.showColumns(`${view.columnChoice},${field}`);
    }
    this.refresh(() => view.admit([this.rows.real(id)]));
    this.cursor.find(this.rows.real(id), field);
  }

  /** Bring the view and the cursor up to date with the rows. */
  refresh(change?: () => void): void {
    const { ids, columns } = this.view;
    change?.();
    const held = new Set(this.unsaved.all().map(({ row }) => row));
    for (const { update = [] } of this.outbox.queue) for (const { id } of update) held.add(id);
    if (this.typingIn) held.add(this.rows.real(this.typingIn));
    this.rows.overlay(this.outbox.queue, held);
    if (this.view.update() || columns !== this.view.columns) this.cursor.follow(ids, columns);
    this.redraw();
  }

  /** Tell the rest of the page, such as the stepper, of the change sets up to this number. */
  announce(number: number, rowsOnly = true): void {
    if (rowsOnly && number <= this.announced) return;
    this.announced = number;
    if (rowsOnly) announceRowChange();
    else announceChange();
  }

  request<T>(method: string, path: string, body?: unknown): Promise<T> {
    return new Promise((resolve, reject) => {
      const silence = () => reject(new ApiError(0, "The server does not answer."));
      const timer = setTimeout(silence, PATIENCE_MS);
      api<T>(method, `/api/v1/studies/${this.opening.id}/${path}`, body)
        .then(resolve, reject)
        .finally(() => clearTimeout(timer));
    });
  }

  onDraw(painter: () => void): void {
    this.painters.push(painter);
  }

  redraw(): void {
    this.frame ||= requestAnimationFrame(() => this.draw());
  }

  draw(): void {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    for (const paint of this.painters) paint();
  }

  /** Numbers the server's scores, highest first: equal scores share a number. */
  private rank(id: number): number | null {
    const { rows } = this;
    const score = (row: number) =>
      rows.value(row, "not_applicable") ? null : rows.value(row, this.study.rank_by);
    if (!this.isLoaded) return null;
    if (this.ranks.edition !== rows.edition) {
      const scores = [...new Set(rows.order.map(score))].filter((each) => each !== null);
      scores.sort((a, b) => Number(b) - Number(a));
      const byScore = new Map(scores.map((each, index) => [each as unknown, index + 1]));
      this.ranks = { edition: rows.edition, byScore };
    }
    return this.ranks.byScore.get(score(id)) ?? null;
  }
}
