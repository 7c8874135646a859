/** `<details class="menu">` drop-downs, and buttons that open or close a `<dialog>`. */
export function handleMenus(): void {
  const open = () => document.querySelectorAll<HTMLDetailsElement>("details.menu[open]");
  document.addEventListener("click", ({ target }) => {
    if (!(target instanceof Element)) return;
    for (const menu of open()) {
      if (target.isConnected && !menu.contains(target)) menu.open = false;
    }
    const dialogId = target.closest<HTMLElement>("[data-opens]")?.dataset.opens;
    if (dialogId) (document.getElementById(dialogId) as HTMLDialogElement).showModal();
    target.closest("[data-closes]")?.closest("dialog")?.close();
  });
  document.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    for (const menu of open()) {
      if (menu.contains(document.activeElement)) menu.querySelector("summary")?.focus();
      menu.open = false;
    }
  });
}
