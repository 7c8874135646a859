import { api, ApiError } from "../site/api";
import { el, toast } from "../site/dom";
import { clearErrors, formValues, showErrors } from "../site/forms";
import { OptionEditor, type RowMonitoring } from "./editor";

interface Saving {
  readonly hasUnsaved: boolean;
  settled(): Promise<void>;
}

/** A link waits for what is on its way to the server; leaving with a refusal asks first. */
function guard(work: Saving): void {
  window.addEventListener("beforeunload", (event) => work.hasUnsaved && event.preventDefault());
  document.addEventListener("click", async (event) => {
    const link = (event.target as Element).closest("a");
    if (!link || !work.hasUnsaved || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    await work.settled();
    location.assign(link.href);
  });
}

export async function mountEditor(holder: HTMLElement): Promise<void> {
  const address = holder.dataset.address!;
  const editor = new OptionEditor(address, "canEdit" in holder.dataset);
  document.querySelector("#mode-list [aria-current]")?.scrollIntoView({ block: "nearest" });
  guard(editor);
  try {
    editor.show(await api<RowMonitoring>("GET", address));
    holder.replaceChildren(editor.element);
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    holder.replaceChildren(el("div", { class: "form-error", role: "alert" }, error.message));
  }
}

/** Each line is a form that saves the one field that was changed. */
export function handleTechniques(list: HTMLElement): void {
  const unsaved = new Set<Element>();
  let queue = Promise.resolve();
  const save = async (form: HTMLFormElement, control: HTMLInputElement) => {
    const { technique, [control.name]: value } = formValues(form);
    clearErrors(form);
    try {
      await api("PATCH", list.dataset.address!, { technique, [control.name]: value });
      unsaved.delete(control);
      if (control.name === "watches") form.querySelector(".assumed")?.remove();
      form.querySelector("[role=status]")!.textContent = "Saved";
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      showErrors(form, error);
    }
  };
  list.addEventListener("submit", (event) => event.preventDefault());
  list.addEventListener("change", (event) => {
    const control = event.target as HTMLInputElement;
    // A number box reads as empty while it holds nonsense, which would erase the price.
    if (control.validity.badInput) return void control.reportValidity();
    unsaved.add(control);
    control.form!.querySelector("[role=status]")!.textContent = "";
    queue = queue.then(() => save(control.form!, control));
  });
  guard({
    get hasUnsaved() {
      return unsaved.size > 0;
    },
    settled: () => queue,
  });
}

export function handleFilledTasks(form: HTMLElement): void {
  form.addEventListener("api:done", (event) => {
    if ((event as CustomEvent<{ rows: unknown[] }>).detail.rows.length) location.reload();
    else toast("Nothing to fill in. Only the empty task cells of condition-based rows are filled.");
  });
}
