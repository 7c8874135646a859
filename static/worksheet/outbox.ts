/**
 * Gestures on their way to the server, one at a time and in order.
 *
 * Each is kept in the browser's storage until the server has answered for it. Its key makes it
 * safe to send again, from this tab or from the next one to open the worksheet.
 */
import { ApiError } from "../site/api";
import { toast } from "../site/dom";
import { changesOrder, type Gesture, patchesOf, renumber, requestBody } from "./gesture";
import type { Sheet } from "./sheet";
import { Shelf } from "./shelf";
import type { Block } from "./study";

interface Result {
  number: number | null;
  created: number[];
  rows: Block;
}

type Listener = (error?: ApiError) => void;

const RETRY_MS = 2000;

/** Whether the same request may well succeed later, with nothing changed in it. */
export function isPassing({ status }: ApiError): boolean {
  return [0, 401, 408, 429].includes(status) || status >= 500;
}

export class Outbox {
  readonly queue: Gesture[];
  /** Why the first gesture has not been saved. */
  failure: ApiError | null = null;
  private readonly shelf: Shelf<Gesture>;
  private readonly listeners = new Map<Gesture, Listener>();
  private readonly unkept = new Set<Gesture>();
  private sending = false;
  private timer = 0;

  constructor(private readonly sheet: Sheet) {
    this.shelf = new Shelf(`outbox:${sheet.opening.storage_key}`);
    this.queue = [...this.shelf.all().values()].map((gesture) => ({ ...gesture, sent: true }));
  }

  /** Whether all that waits would survive closing the page. */
  get isKept(): boolean {
    return this.unkept.size === 0;
  }

  /** A gesture with a listener is saved whole or not at all, and the listener hears which. */
  add(gesture: Gesture, listener?: Listener): void {
    renumber(gesture, this.sheet.rows.real);
    if (listener) this.listeners.set(gesture, listener);
    this.queue.push(gesture);
    this.keep(gesture);
    if (!this.failure) void this.send();
    this.sheet.refresh();
  }

  /** Take back the last gesture, if it has not left yet. */
  withdraw(gesture: Gesture): boolean {
    if (gesture.sent || this.queue.at(-1) !== gesture) return false;
    this.remove(gesture);
    this.sheet.refresh();
    return true;
  }

  discard(): void {
    for (const gesture of [...this.queue]) {
      this.sheet.history.forget(gesture);
      this.remove(gesture, this.failure ?? undefined);
    }
    this.failure = null;
    this.sheet.refresh();
  }

  async send(): Promise<void> {
    if (this.sending) return;
    this.sending = true;
    clearTimeout(this.timer);
    try {
      while (this.queue.length) {
        await this.deliver(this.queue[0]);
        this.failure = null;
        this.sheet.refresh();
      }
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      this.failure = error;
      if (isPassing(error)) this.timer = setTimeout(() => this.send(), RETRY_MS);
      this.sheet.refresh();
    } finally {
      this.sending = false;
    }
  }

  private async deliver(gesture: Gesture): Promise<void> {
    const { sheet } = this;
    const { reverses } = gesture;
    if (reverses) sheet.dropUnsaved((cell) => cell.gesture === reverses.key);
    const doesSomething = reverses
      ? reverses.number
      : gesture.update?.length || changesOrder(gesture);
    if (!doesSomething) return this.remove(gesture);
    gesture.sent = true;
    try {
      const body = requestBody(gesture, sheet.opening.username);
      this.accept(gesture, await sheet.request<Result>("POST", "edits/", body));
    } catch (error) {
      if (!(error instanceof ApiError) || isPassing(error)) throw error;
      this.refuse(gesture, error);
    }
  }

  private accept(gesture: Gesture, { number, created, rows }: Result): void {
    const { sheet } = this;
    gesture.number = number ?? undefined;
    gesture.create?.forEach(({ id }, index) => sheet.rows.name(id, created[index]));
    const ids = sheet.rows.merge(rows);
    if (created.length) sheet.renumber();
    // Stored before this gesture goes, so that a reload never finds ids it cannot resolve.
    for (const later of this.queue.slice(1)) {
      const undoesIt = later.reverses?.key === gesture.key;
      if (undoesIt) later.reverses!.number = gesture.number;
      if (renumber(later, sheet.rows.real) || undoesIt) this.keep(later);
    }
    this.remove(gesture);
    if (gesture.reverses) sheet.view.admit(ids);
    if (number === sheet.heardUpTo + 1) sheet.heardUpTo = number;
    if (number) sheet.announce(number);
  }

  private refuse(gesture: Gesture, error: ApiError): void {
    if (error.problem.rows) this.sheet.rows.merge(error.problem.rows as Block);
    const later = this.queue.slice(1);
    const listener = this.listeners.get(gesture);
    if (listener && !error.problem.conflicts) {
      this.sheet.history.forget(gesture);
      return this.remove(gesture, error);
    }
    const holdsTyping = !gesture.reverses && patchesOf(gesture).length > 0;
    if (holdsTyping && this.sheet.unsaved.takeFrom(gesture, error, later)) {
      if (listener) return this.remove(gesture, error);
      for (const each of this.queue) this.keep(each);
    } else if (holdsTyping || error.status === 403) {
      // Only its author may give it up. A 403 can mean that someone else has signed in here.
      throw error;
    } else {
      toast(error.message, "error");
      this.sheet.history.forget(gesture);
      this.remove(gesture);
    }
  }

  private keep(gesture: Gesture): void {
    if (!this.shelf.put(gesture.key, gesture)) this.unkept.add(gesture);
  }

  private remove(gesture: Gesture, error?: ApiError): void {
    if (this.queue.includes(gesture)) this.queue.splice(this.queue.indexOf(gesture), 1);
    this.shelf.remove(gesture.key);
    this.unkept.delete(gesture);
    this.listeners.get(gesture)?.(error);
    this.listeners.delete(gesture);
  }
}
