/** Typed values that the server would not take. Each stays in its cell until it is settled. */
import type { ApiError } from "../site/api";
import { type Gesture, ownKey, type Patch, patchesOf } from "./gesture";
import { Shelf } from "./shelf";

export interface UnsavedCell {
  row: number;
  name: string;
  value: unknown;
  /** The key of the gesture that it was part of. */
  gesture: string;
  message?: string;
  /** Another cell of the row whose value is the obstacle. */
  needs?: string;
  /** Who wrote something else there first. */
  clashWith?: string;
}

type Cause = Pick<UnsavedCell, "message" | "needs" | "clashWith">;

export class UnsavedCells {
  private readonly shelf: Shelf<UnsavedCell>;
  private readonly cells: Map<string, UnsavedCell>;

  constructor(storageKey: string) {
    this.shelf = new Shelf(`unsaved:${storageKey}`);
    this.cells = this.shelf.all();
  }

  all(): UnsavedCell[] {
    return [...this.cells.values()];
  }

  at(row: number, name: string): UnsavedCell | undefined {
    return this.cells.size ? this.cells.get(`${row} ${name}`) : undefined;
  }

  drop({ row, name }: Pick<UnsavedCell, "row" | "name">): void {
    if (this.cells.delete(`${row} ${name}`)) this.shelf.remove(`${row} ${name}`);
  }

  renumber(real: (id: number) => number): void {
    for (const cell of this.all().filter(({ row }) => real(row) !== row)) {
      this.drop(cell);
      this.keep({ ...cell, row: real(cell.row) });
    }
  }

  /** Take out of a gesture the cells that a refusal names. Says whether it named any. */
  takeFrom(gesture: Gesture, error: ApiError, later: Gesture[]): boolean {
    const patches = patchesOf(gesture);
    const overwrites = later.flatMap(patchesOf);
    let taken = false;
    const take = (patch: Patch | undefined, name: string, cause: Cause) => {
      if (!patch || !(name in patch.values)) return;
      const next = overwrites.find(({ id, values }) => id === patch.id && name in values);
      // The next edit of the cell was typed over a value that never reached the server.
      if (next?.seen) next.seen[name] = patch.seen?.[name] ?? null;
      const cell = { row: patch.id, name, value: patch.values[name], gesture: gesture.key };
      if (!next) this.keep({ ...cell, ...cause });
      delete patch.values[name];
      delete patch.seen?.[name];
      taken = true;
    };
    const written = patches.map(({ values }) => Object.keys(values));
    for (const { index, field, message } of error.faults) {
      if (index === null || !patches[index]) continue;
      for (const name of blamed(written[index], field)) {
        const needs = field && field !== name ? field : undefined;
        take(patches[index], name, { message, needs });
      }
    }
    const byRow = new Map(patches.map((patch) => [patch.id, patch]));
    const clashes = (error.problem.conflicts ?? []) as { row: number; field: string; by: string }[];
    for (const { row, field, by } of clashes) {
      take(byRow.get(row), field, { clashWith: by || "Someone" });
    }
    gesture.update &&= gesture.update.filter(({ values }) => Object.keys(values).length);
    return taken;
  }

  private keep(cell: UnsavedCell): void {
    this.cells.set(`${cell.row} ${cell.name}`, cell);
    this.shelf.put(`${cell.row} ${cell.name}`, cell);
  }
}

/** A fault can name a cell that was not written, such as the reason that an override lacks. */
function blamed(written: string[], field: string | null): string[] {
  if (field === "id") return written;
  if (field === "extra") return written.filter((name) => ownKey(name) !== null);
  const suspect = [field, "strategy_override"].find((name) => name && written.includes(name));
  return suspect ? [suspect] : written;
}
