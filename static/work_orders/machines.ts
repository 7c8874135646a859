/** The table of a study's machines. It keeps one blank line at its end. */
export function editMachines(form: HTMLFormElement): void {
  const body = form.querySelector("tbody")!;
  const blank = body.lastElementChild!.cloneNode(true);
  const sent = form.elements.namedItem("machines") as HTMLInputElement;

  body.addEventListener("input", () => {
    if (body.lastElementChild!.querySelector("input")!.value) body.append(blank.cloneNode(true));
  });
  form.addEventListener("submit", () => {
    const machines = [...body.rows].map((line) => {
      const [asset, start, end] = line.querySelectorAll("input");
      return { asset: asset.value.trim(), start: start.value || null, end: end.value || null };
    });
    sent.value = JSON.stringify(machines.filter(({ asset }) => asset));
  });
}
