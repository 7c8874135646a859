/** The rows as the server last gave them, with the edits that wait to be saved laid on top. */
import { type Cells, changesOrder, type Gesture, ownKey, patchesOf } from "./gesture";
import type { Block } from "./study";

/** Cells stay packed in their block: an object for each of 100,000 rows would be slow to make. */
interface SavedRow {
  id: number;
  version: number;
  position: string;
  deleted: boolean;
  block: Block;
  index: number;
}

function unpack(block: Block, index: number, name: string): unknown {
  const column = block.columns[name];
  if (!column) return null;
  const { values, picks } = column;
  return values[picks ? picks[index] : values.length === 1 ? 0 : index];
}

export class Rows {
  /** Ids in worksheet order. It is a new array whenever rows come, go or move. */
  order: number[] = [];
  /** Goes up whenever a saved row changes. */
  edition = 0;
  private readonly saved = new Map<number, SavedRow>();
  private readonly realIds = new Map<number, number>();
  private waiting = new Map<number, Cells>();
  private arrangedFor: string | null = null;

  real = (id: number): number => this.realIds.get(id) ?? id;

  name(standIn: number, id: number): void {
    this.realIds.set(standIn, id);
  }

  value(id: number, name: string): unknown {
    const edited = this.waiting.get(id);
    if (edited && name in edited) return edited[name];
    const row = this.saved.get(id);
    if (!row) return null;
    const key = ownKey(name);
    if (key === null) return unpack(row.block, row.index, name);
    const own = unpack(row.block, row.index, "extra") as Cells;
    return Object.hasOwn(own, key) ? own[key] : null;
  }

  isWaiting(id: number, name: string): boolean {
    return name in (this.waiting.get(id) ?? {});
  }

  isDeleted(id: number): boolean {
    return this.saved.get(id)?.deleted ?? false;
  }

  /** Answers can arrive out of order, so an older version of a row never replaces a newer. */
  merge(block: Block): number[] {
    const ids = [];
    for (let index = 0; index < block.count; index++) {
      const id = unpack(block, index, "id") as number;
      const version = unpack(block, index, "version") as number;
      const position = unpack(block, index, "position") as string;
      const deleted = unpack(block, index, "deleted") as boolean;
      const known = this.saved.get(id);
      ids.push(id);
      if (known && known.version > version) continue;
      if (known?.position !== position || known.deleted !== deleted) this.arrangedFor = null;
      this.saved.set(id, { id, version, position, deleted, block, index });
    }
    this.edition++;
    return ids;
  }

  /** Call before reading every row again, and its result after: rows not met again are gone. */
  expectAll(): (met: Set<number>) => void {
    const before = [...this.saved.values()];
    return (met) => {
      for (const row of before) row.deleted ||= !met.has(row.id);
      this.arrangedFor = null;
      this.edition++;
    };
  }

  /** `held` rows stay in the order though deleted, because they hold something typed. */
  overlay(queue: Gesture[], held: Set<number>): void {
    this.waiting = new Map();
    for (const { id, values } of queue.flatMap(patchesOf)) {
      this.waiting.set(id, { ...this.waiting.get(id), ...values });
    }
    const structural = queue.filter(changesOrder);
    const ghosts = [...held].filter((id) => this.isDeleted(id));
    const reason = `${structural.map(({ key }) => key)} ${ghosts}`;
    if (reason === this.arrangedFor) return;
    this.arrangedFor = reason;
    this.order = this.arranged(structural, new Set(ghosts));
  }

  private arranged(gestures: Gesture[], ghosts: Set<number>): number[] {
    const rows = [...this.saved.values()].sort((a, b) => (a.position < b.position ? -1 : 1));
    const gone = new Set<number>();
    for (const { id, deleted } of rows) if (deleted && !ghosts.has(id)) gone.add(id);
    // Deleted rows are left out last, since one may mark the place of a new row.
    let order = rows.map(({ id }) => id);
    for (const { create = [], move = [], restore = [], after, before, ...rest } of gestures) {
      for (const id of restore) gone.delete(id);
      for (const id of rest.delete ?? []) gone.add(id);
      const moved = new Set(move);
      if (moved.size) order = order.filter((id) => !moved.has(id));
      const mark = order.indexOf(after ?? before ?? 0);
      const at = mark < 0 ? order.length : mark + (after ? 1 : 0);
      order.splice(at, 0, ...create.map(({ id }) => id), ...move);
    }
    return gone.size ? order.filter((id) => !gone.has(id)) : order;
  }
}
