import { el } from "../site/dom";
import type { EditorData } from "./definition";

const STEPS: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

/** Let cells be painted with the approach that `brush` gives. Returns a function that redraws. */
export function editMatrix(
  body: HTMLElement,
  { definition: { matrix }, approaches }: EditorData,
  brush: () => string,
  changed: () => void,
): () => void {
  let buttons: HTMLButtonElement[][] = [];
  let dragging = false;
  addEventListener("pointerup", () => (dragging = false));
  addEventListener("pointercancel", () => (dragging = false));

  function cell(line: number, column: number): HTMLButtonElement {
    // The whole matrix is one stop for Tab; the arrow keys move within it.
    const button = el("button", { type: "button", tabindex: line + column ? "-1" : "0" });
    const show = () => {
      const { value, label, short } = approaches.find((a) => a.value === matrix[line][column])!;
      button.className = `approach-${value}`;
      button.textContent = short;
      button.title = `Occurrence ${line + 1}, severity ${column + 1}: ${label}`;
      button.ariaLabel = `${short}. ${button.title}`;
    };
    const paint = () => {
      if (matrix[line][column] === brush()) return;
      matrix[line][column] = brush();
      show();
      changed();
    };
    button.addEventListener("click", paint);
    button.addEventListener("pointerdown", (event) => {
      dragging = event.pointerType === "mouse" && event.button === 0;
      if (dragging) paint();
    });
    button.addEventListener("pointerenter", () => dragging && paint());
    button.addEventListener("focus", () => {
      body.querySelector("[tabindex='0']")?.setAttribute("tabindex", "-1");
      button.tabIndex = 0;
    });
    button.addEventListener("keydown", (event) => {
      const step = STEPS[event.key];
      if (!step) return;
      event.preventDefault();
      buttons[line + step[0]]?.[column + step[1]]?.focus();
    });
    show();
    return button;
  }

  function draw(): void {
    buttons = matrix.map((cells, line) => cells.map((_, column) => cell(line, column)));
    const severities = matrix[0].map((_, column) => el("th", { scope: "col" }, `S${column + 1}`));
    const lines = buttons.map((cells, line) => {
      const occurrence = el("th", { scope: "row" }, `O${line + 1}`);
      return el("tr", {}, occurrence, ...cells.map((button) => el("td", {}, button)));
    });
    body.replaceChildren(el("tr", {}, el("td"), ...severities), ...lines);
  }

  draw();
  return draw;
}
