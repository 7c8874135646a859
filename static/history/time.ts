import { el } from "../site/dom";

const FORMAT = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** A moment on the reader's own clock. */
export function localTime(moment: string): HTMLElement {
  const date = new Date(moment);
  return el("time", { datetime: moment, title: date.toUTCString() }, FORMAT.format(date));
}
