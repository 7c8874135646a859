type Child = Node | string | null | undefined | false;

/** Build an element. Children given as strings stay text, whatever they hold. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | boolean> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.filter((child): child is Node | string => Boolean(child)));
  return element;
}

/** Data that the page's template gave with `json_script`. */
export function pageData<T>(id: string): T {
  return JSON.parse(document.getElementById(id)?.textContent ?? "null") as T;
}

export function toast(message: string, kind: "info" | "error" = "info"): void {
  const note = el("div", { class: `toast-note toast-${kind}` }, message);
  note.addEventListener("click", () => note.remove());
  document.getElementById("toasts")?.append(note);
  setTimeout(() => note.remove(), kind === "error" ? 9000 : 4000);
}
