/** The mouse: selecting, opening a cell, resizing a column, and the menus. */
import { openColumnMenu } from "./column-menu";
import { openRowMenu } from "./commands";
import type { Place } from "./cursor";
import type { Editor } from "./editor";
import type { Grid } from "./grid";
import type { Sheet } from "./sheet";

const DRAG_SCROLL_MS = 60;

/** The heading is row -1, and the row numbers are column -1. */
function placeOf(target: EventTarget | null): Place | null {
  const cell = target instanceof Element ? target.closest(".sheet-line > *") : null;
  const line = cell?.parentElement;
  if (!cell || !line) return null;
  return { row: Number(line.ariaRowIndex) - 2, column: [...line.children].indexOf(cell) - 1 };
}

function drag(onMove: (event: MouseEvent) => void, onEnd?: () => void): void {
  const dragging = new AbortController();
  const { signal } = dragging;
  addEventListener("mousemove", onMove, { signal });
  addEventListener("mouseup", () => (dragging.abort(), onEnd?.()), { signal });
}

export function handlePointer(sheet: Sheet, grid: Grid, editor: Editor): void {
  const { scroller } = grid;
  const { cursor, view } = sheet;

  function dragRange(extendTo: (place: Place) => void): void {
    let beyond = { row: 0, column: 0 };
    const timer = setInterval(() => {
      if (beyond.row || beyond.column) cursor.step(beyond.row, beyond.column, true, false);
    }, DRAG_SCROLL_MS);
    const onMove = ({ clientX: x, clientY: y, target }: MouseEvent) => {
      const { left, right, top, bottom } = scroller.getBoundingClientRect();
      beyond = { row: +(y > bottom) - +(y < top), column: +(x > right) - +(x < left) };
      const place = placeOf(target);
      if (place) extendTo(place);
    };
    drag(onMove, () => clearInterval(timer));
  }

  function selectFrom(start: Place, extend: boolean): void {
    const from = extend ? cursor.at : start;
    const extendTo = ({ row, column }: Place) => {
      const last = view.count - 1;
      if (start.row < 0 && start.column < 0) cursor.selectRows(0, last);
      else if (start.column < 0) cursor.selectRows(from.row, row);
      else if (start.row < 0) cursor.select({ ...from, row: 0 }, { row: last, column }, null);
      else cursor.select(from, { row, column }, null);
    };
    extendTo(start);
    dragRange(extendTo);
  }

  scroller.addEventListener("focus", () => editor.focus());
  scroller.addEventListener("mousedown", (event) => {
    const target = event.target as HTMLElement;
    const place = placeOf(target);
    if (!place) return;
    event.preventDefault();
    editor.commit();
    editor.focus();
    const { top, bottom, left, right } = cursor.range;
    const { row, column } = place;
    if (target.matches(".sheet-resizer")) {
      const start = target.parentElement!.offsetWidth - event.clientX;
      drag(({ clientX }) => grid.resize(view.columns[column], start + clientX));
    } else if (event.button === 0 && !target.matches("button")) {
      selectFrom(place, event.shiftKey);
    } else if (row >= 0) {
      const inside =
        row >= top && row <= bottom && (column < 0 || (column >= left && column <= right));
      if (!inside) cursor.select(place, place, null);
    }
  });
  scroller.addEventListener("click", ({ target }) => {
    if (target instanceof HTMLButtonElement) openColumnMenu(sheet, grid, placeOf(target)!.column);
  });
  scroller.addEventListener("dblclick", ({ target }) => {
    const place = placeOf(target);
    if (place && place.row >= 0 && place.column >= 0) editor.open();
  });
  scroller.addEventListener("contextmenu", (event) => {
    const place = placeOf(event.target);
    if (!place || !sheet.canEdit) return;
    event.preventDefault();
    const { clientX: left, clientY: top } = event;
    const open = () =>
      place.row < 0 && place.column >= 0
        ? openColumnMenu(sheet, grid, place.column)
        : openRowMenu(sheet, editor, { left, top, bottom: top });
    // Where the menu is asked for as the button goes down, its release would dismiss it.
    if (event.buttons) addEventListener("mouseup", () => setTimeout(open), { once: true });
    else open();
  });
}
