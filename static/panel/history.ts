import "../history/differences.css";

import { localTime } from "../history/time";
import { api } from "../site/api";
import { Attempts } from "../site/attempts";
import { announceChange } from "../site/changes";
import { el, linkButton } from "../site/dom";
import type { Page } from "../site/lists";
import type { WorksheetHost } from "../worksheet/host";
import { RowFeed } from "./row-feed";
import { rowAddress, type PanelTab } from "./tab";

interface RowEvent {
  number: number;
  user: string | null;
  at: string;
  summary: string;
  why: string;
  change_count: number;
  undoable: boolean;
  undone: boolean;
  operation: string;
  what: string;
  differences: { label: string; before: string; after: string; derived: boolean }[];
}

const FIRST_SHOWN = 30;
const MOST_SHOWN = 1000;
/** A new row lists all of its cells, which is folded away past this many. */
const UNFOLDED = 4;

function differences({ differences: all, operation }: RowEvent): HTMLElement {
  const side = (tag: "del" | "ins", text: string) => el(text ? tag : "i", {}, text || "empty");
  const lines = all.flatMap(({ label, before, after, derived }) => {
    const change = [side("del", before), " → ", side("ins", after)];
    const shown = operation === "update" ? change : [after || before];
    return [el("dt", {}, label), el("dd", { class: derived && "derived" }, ...shown)];
  });
  const list = el("dl", { class: "differences" }, ...lines);
  if (operation === "update" || all.length <= UNFOLDED) return list;
  return el("details", {}, el("summary", {}, `${all.length} fields`), list);
}

function undoControl(host: WorksheetHost, event: RowEvent): HTMLElement[] {
  if (event.undone) return [el("span", { class: "panel-quiet" }, "Undone")];
  if (!host.canEdit || !event.undoable || event.user !== host.username) return [];
  const attempts = new Attempts();
  const address = `/api/v1/studies/${host.studyId}/changes/${event.number}/undo/`;
  const undo = async () => {
    const whole = `Undo all ${event.change_count} parts of this change? (${event.summary})`;
    if (event.change_count > 1 && !confirm(whole)) return;
    if (await attempts.run(() => api("POST", address))) announceChange();
  };
  return [linkButton("Undo", undo), attempts.refusal];
}

/** One change, which may have touched the row and several things that belong to it. */
function entry(host: WorksheetHost, events: RowEvent[]): HTMLElement {
  const { number, user, at, why, summary, change_count } = events[0];
  const link = el("a", { href: `/studies/${host.studyId}/history/?change=${number}` }, `${number}`);
  const [control, refusal] = undoControl(host, events[0]);
  const byline = el("span", {}, el("b", {}, user), " · ", localTime(at), " · change ", link);
  const isUndo = /^(Un|Re)did: /.test(summary);
  const context = el("span", { class: "panel-quiet" }, ` · ${summary}`);
  const parts = events.flatMap((event, index) => [
    el("div", {}, event.what, index === 0 && (isUndo || change_count > 1) && context),
    event.differences.length > 0 && differences(event),
  ]);
  return el(
    "article",
    { class: "panel-entry" },
    el("div", { class: "panel-byline panel-quiet" }, byline, control),
    ...parts,
    why && el("div", { class: "typed-text" }, `Why: ${why}`),
    refusal,
  );
}

function byChange(events: RowEvent[]): RowEvent[][] {
  const numbers = [...new Set(events.map(({ number }) => number))];
  return numbers.map((wanted) => events.filter(({ number }) => number === wanted));
}

export const historyTab: PanelTab = {
  name: "history",
  label: "History",
  create(host) {
    const list = el("div");
    const element = el("div", {}, list);
    let limit = FIRST_SHOWN;
    const showEarlier = () => {
      limit = MOST_SHOWN;
      feed.refresh();
    };
    const feed: RowFeed<Page<RowEvent>> = new RowFeed<Page<RowEvent>>(
      element,
      (rowId) => api("GET", `${rowAddress(host, rowId)}history/?limit=${limit}`),
      (page) => {
        if (!page) limit = FIRST_SHOWN;
        if (list.contains(document.activeElement)) element.parentElement!.focus();
        list.replaceChildren(...byChange(page?.results ?? []).map((each) => entry(host, each)));
        if (!page?.next) return;
        const rest = "Earlier changes are in the study's History tab.";
        list.append(limit < MOST_SHOWN ? linkButton("Show earlier changes", showEarlier) : rest);
      },
    ).followStudy();
    element.append(feed.failure);
    return { element, show: (row) => feed.show(row) };
  },
};
