/** Take a file from the picker, or dropped anywhere on the page. */
export function onFile(picker: HTMLInputElement, take: (file: File) => void): void {
  const highlight = (on: boolean) => document.body.classList.toggle("dragging", on);
  picker.addEventListener("change", () => {
    const file = picker.files?.[0];
    // Emptied, so that the same file can be picked again once it has been mended.
    picker.value = "";
    if (file) take(file);
  });
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    highlight(true);
  });
  document.addEventListener("dragleave", () => highlight(false));
  document.addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    highlight(false);
    if (!file) return;
    event.preventDefault();
    take(file);
  });
}
