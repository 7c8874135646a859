/** Keeps the list of reports current, and downloads those that were asked for on this page. */
import { ApiError } from "../site/api";
import { followJob, type Job } from "../site/jobs";

const askedHere = new Set<number>();
const views = new Map<number, HTMLElement>();

const refresh = () => document.dispatchEvent(new CustomEvent("reports:changed"));

/** A job is followed once, however often the list is redrawn around its progress bar. */
function follow(place: HTMLElement): void {
  const { reportJob, state, progress } = place.dataset;
  const id = Number(reportJob);
  const view = views.get(id);
  if (view) return place.replaceWith(view);
  views.set(id, place);
  followJob({ id, state, progress: Number(progress) } as Job, place)
    .catch((error) => {
      // The list says why a report failed.
      if (!(error instanceof ApiError)) throw error;
    })
    .finally(refresh);
}

function settle(list: HTMLElement): void {
  list.querySelectorAll<HTMLElement>("[data-report-job]").forEach(follow);
  for (const id of askedHere) {
    const link = document.getElementById(`download-${id}`);
    if (link && askedHere.delete(id)) link.click();
  }
}

export function handleDownloads(form: HTMLElement, list: HTMLElement): void {
  form.addEventListener("api:done", (event) => askedHere.add((event as CustomEvent<Job>).detail.id));
  document.addEventListener("api:done", refresh);
  list.addEventListener("htmx:afterSettle", () => settle(list));
  settle(list);
}
