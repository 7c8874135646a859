/** Draws the decision tree: yes leads right, no leads down, and the path taken is heavy. */
import type { WorksheetHost } from "../worksheet/host";
import type { Fork, Line } from "./conversation";
import { fieldOf } from "./tab";

const BOX = { width: 84, height: 31 };
const PITCH = { x: 117, y: 49 };
const OUTCOME_COLUMN = 2;

function svg(tag: string, attributes: Record<string, unknown>, ...children: (Node | string)[]) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

/** In two lines of about equal length, unless it fits in one. */
function wrapped(label: string): string[] {
  const spaces = [...label.matchAll(/ /g)].map(({ index }) => index);
  const offCentre = (index: number) => Math.abs(index - label.length / 2);
  const [at] = spaces.sort((one, other) => offCentre(one) - offCentre(other));
  return label.length <= 12 || !at ? [label] : [label.slice(0, at), label.slice(at + 1)];
}

function box(column: number, row: number, label: string, style: string): SVGElement {
  const lines = wrapped(label);
  const top = BOX.height / 2 + 4 - (lines.length - 1) * 6;
  return svg(
    "g",
    { class: style, transform: `translate(${column * PITCH.x} ${row * PITCH.y})` },
    svg("rect", { ...BOX, rx: column === OUTCOME_COLUMN ? 14 : 4 }),
    ...lines.map((text, index) => svg("text", { x: BOX.width / 2, y: top + index * 12 }, text)),
  );
}

function edge(path: string, word: string, x: number, y: number, taken: boolean): SVGElement {
  const style = taken ? "tree-edge taken" : "tree-edge";
  const label = svg("text", { x, y }, word);
  return svg("g", { class: style, "aria-hidden": true }, svg("path", { d: path }), label);
}

function edgesOf({ forks }: Line, row: number, below: Line): SVGElement[] {
  const middle = row * PITCH.y + BOX.height / 2;
  const bottom = row * PITCH.y + BOX.height;
  const onward = below.forks.length
    ? `V${(row + 1) * PITCH.y}`
    : `V${middle + PITCH.y} H${OUTCOME_COLUMN * PITCH.x}`;
  return forks.flatMap(({ holds }, column) => {
    const [left, right] = [column * PITCH.x, column * PITCH.x + BOX.width];
    const next = (column + 1 < forks.length ? column + 1 : OUTCOME_COLUMN) * PITCH.x;
    const centre = left + BOX.width / 2;
    const down = `M${centre} ${bottom} v11 H${BOX.width / 2} ${onward}`;
    return [
      edge(`M${right} ${middle} H${next}`, "yes", right + 16, middle - 4, holds === true),
      edge(down, "no", centre + (column ? 11 : -11), bottom + 12, holds === false),
    ];
  });
}

function inWords({ label, reached, holds, assumed }: Fork): string {
  if (!reached) return `${label} Not reached`;
  if (holds === null) return `${label} Not known`;
  return `${label} ${holds ? "Yes" : "No"}${assumed ? ", assumed" : ""}`;
}

function forkBox(fork: Fork, column: number, row: number, ask?: (field: string) => void) {
  const style = ["tree-box", fork.reached && "reached", fork.assumed && "assumed"];
  const shape = box(column, row, fork.label, style.filter(Boolean).join(" "));
  shape.prepend(svg("title", {}, inWords(fork)));
  shape.setAttribute("role", ask ? "button" : "img");
  if (!ask) return shape;
  shape.tabIndex = 0;
  shape.addEventListener("click", () => ask(fork.field));
  shape.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    ask(fork.field);
  });
  return shape;
}

export function drawTree(host: WorksheetHost, lines: Line[], ask: (field: string) => void) {
  const labels = fieldOf(host, "strategy_type").choices!;
  const edges = lines.slice(0, -1).flatMap((line, row) => edgesOf(line, row, lines[row + 1]));
  // Drawn last, because the no of a second fork shares its way down with that of the first.
  const taken = edges.filter(({ classList }) => classList.contains("taken"));
  const boxes = lines.flatMap(({ forks, strategy, chosen }, row) => [
    ...forks.map((fork, column) => forkBox(fork, column, row, host.canEdit ? ask : undefined)),
    box(OUTCOME_COLUMN, row, labels[strategy], chosen ? "tree-box chosen" : "tree-box"),
  ]);
  const width = OUTCOME_COLUMN * PITCH.x + BOX.width;
  const height = (lines.length - 1) * PITCH.y + BOX.height;
  const anyAssumed = lines.some(({ forks }) => forks.some(({ assumed }) => assumed));
  const key = svg("text", { class: "tree-key", x: 0, y: height }, "Dashed: only assumed");
  const frame = { class: "panel-tree", viewBox: `-1 -1 ${width + 2} ${height + 4}`, role: "group" };
  const parts = [...edges, ...taken, ...boxes, ...(anyAssumed ? [key] : [])];
  return svg("svg", { ...frame, "aria-label": "The decision tree" }, ...parts);
}
