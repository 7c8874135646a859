/** A disabled control is not sent, so rank confidence is asked for only while it is ticked. */
export function handleConfidenceChoice(): void {
  const choice = document.querySelector<HTMLInputElement>("#grey-confidence");
  const fields = document.getElementById("grey-sampling");
  if (!choice || !fields) return;
  const follow = () => {
    fields.hidden = !choice.checked;
    for (const input of fields.querySelectorAll("input")) input.disabled = !choice.checked;
  };
  choice.addEventListener("change", follow);
  // Going back in the browser restores the tick without a change event.
  window.addEventListener("pageshow", follow);
  follow();
}

/** Each grade opens the line that holds its arithmetic. */
export function handleArithmetic(): void {
  for (const grade of document.querySelectorAll(".grey-grade")) {
    grade.addEventListener("click", () => {
      const line = document.getElementById(grade.getAttribute("aria-controls")!)!;
      line.hidden = !line.hidden;
      grade.ariaExpanded = String(!line.hidden);
    });
  }
}
