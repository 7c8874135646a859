/** What this browser keeps across a reload. Storage may be full or forbidden. */
export class Shelf<T> {
  private readonly prefix: string;

  constructor(name: string) {
    this.prefix = `fmeca:${name}:`;
  }

  /** Says whether it was kept. */
  put(key: string, value: T): boolean {
    try {
      localStorage.setItem(this.prefix + key, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  }

  remove(key: string): void {
    try {
      localStorage.removeItem(this.prefix + key);
    } catch {
      // Where storage is forbidden, nothing was kept.
    }
  }

  /** In the order of their keys. */
  all(): Map<string, T> {
    try {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix));
      return new Map(
        keys.sort().map((key) => [key.slice(this.prefix.length), JSON.parse(localStorage[key])]),
      );
    } catch {
      return new Map();
    }
  }
}
