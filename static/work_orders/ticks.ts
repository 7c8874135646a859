/** Ticking orders: one, all, or with Shift a range. A click anywhere on a line ticks it. */
export function handleTicks(form: HTMLFormElement): void {
  const boxes = [...form.querySelectorAll<HTMLInputElement>("[name=orders]")];
  const all = form.querySelector<HTMLInputElement>("#tick-all")!;
  let previous = 0;

  function count(): void {
    const ticked = boxes.filter(({ checked }) => checked).length;
    form.querySelector("#ticked-count")!.textContent = `${ticked} of ${boxes.length} ticked`;
    all.checked = ticked === boxes.length;
    all.indeterminate = ticked > 0 && !all.checked;
    for (const button of form.querySelectorAll("button")) button.disabled = !ticked;
  }

  all.addEventListener("change", () => {
    for (const box of boxes) box.checked = all.checked;
    count();
  });
  form.querySelector("tbody")!.addEventListener("click", ({ target, shiftKey }) => {
    const box = (target as Element).closest("tr")?.querySelector("input");
    if (!box || box.matches(":disabled")) return;
    if (target !== box) box.checked = !box.checked;
    const place = boxes.indexOf(box);
    if (shiftKey) {
      const range = boxes.slice(Math.min(place, previous), Math.max(place, previous) + 1);
      for (const each of range) each.checked = box.checked;
    }
    previous = place;
    count();
  });
  count();
}
