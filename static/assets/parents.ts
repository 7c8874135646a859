import { api } from "../site/api";
import { el } from "../site/dom";

interface Found {
  results: { tag: string; name: string }[];
}

/** Offer tags as a parent is typed. A register is too long to put in the page whole. */
export function suggestParents(): void {
  const list = document.getElementById("parent-tags");
  let waiting = 0;
  const suggest = async (input: HTMLInputElement) => {
    const words = input.value;
    const address = `${list!.dataset.source}&q=${encodeURIComponent(words)}`;
    // Without suggestions, a tag can still be typed in full.
    const found = await api<Found>("GET", address).catch(() => null);
    if (!found || input.value !== words) return;
    list!.replaceChildren(...found.results.map(({ tag, name }) => el("option", { value: tag }, name)));
  };
  for (const input of document.querySelectorAll<HTMLInputElement>("[list=parent-tags]")) {
    input.addEventListener("input", () => {
      clearTimeout(waiting);
      waiting = window.setTimeout(() => suggest(input), 150);
    });
  }
}
