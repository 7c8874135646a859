import { el } from "../site/dom";

type Cell = Node | string | null;

export function table(headings: string[], lines: Cell[][]): HTMLElement {
  const cell = (content: Cell) => el("td", {}, el("div", { class: "typed-text" }, content));
  return el(
    "table",
    { class: "table table-sm card-table" },
    el("thead", {}, el("tr", {}, ...headings.map((heading) => el("th", {}, heading)))),
    el("tbody", {}, ...lines.map((line) => el("tr", {}, ...line.map(cell)))),
  );
}

/** A card that folds away, and whose table scrolls. `unlisted` counts what the table leaves out. */
export function listing(
  id: string,
  title: string,
  content: Node,
  { unlisted = 0, tools = null as Node | null } = {},
): HTMLElement {
  return el(
    "details",
    { id, class: "card import-listing", open: true },
    el("summary", {}, title),
    tools,
    el("div", { class: "import-scroll", tabindex: "0", role: "group", "aria-label": title }, content),
    unlisted > 0 && el("p", {}, `${unlisted.toLocaleString("en")} more are not listed.`),
  );
}
