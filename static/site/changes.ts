/** Tells the rest of the page, such as the stepper and the panel, that the study has changed. */

/** Each listener asks the server again, which in steady typing would cost more than the saves. */
const ROWS_EVERY_MS = 5000;
/** So that a lone correction shows at once. */
const ROWS_AT_ONCE = 3;

let paidUntil = 0;
let timer = 0;

function dispatch(rowsOnly: boolean): void {
  clearTimeout(timer);
  timer = 0;
  document.dispatchEvent(new CustomEvent("study:changed", { detail: { rowsOnly } }));
}

export function announceChange(): void {
  dispatch(false);
}

/** For a change to rows and to nothing else. The last of a run is always announced. */
export function announceRowChange(): void {
  if (timer) return;
  const wait = paidUntil - (ROWS_AT_ONCE - 1) * ROWS_EVERY_MS - performance.now();
  timer = setTimeout(() => {
    paidUntil = Math.max(paidUntil, performance.now()) + ROWS_EVERY_MS;
    dispatch(true);
  }, wait);
}

export function onChange(listener: (rowsOnly: boolean) => void): void {
  document.addEventListener("study:changed", (event) =>
    listener(Boolean((event as CustomEvent).detail?.rowsOnly)),
  );
}
