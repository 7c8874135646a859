/** One file: sent once, then named by each preview and by the acceptance. */
import { api, ApiError } from "../site/api";
import { followJob, type Job } from "../site/jobs";
import type { Report } from "./report";

export interface Answer {
  report?: Report;
  error?: ApiError;
}

export class Upload {
  private running?: Job;
  private requests = 0;

  /** `source` is the file, or the id of a job that was sent it. */
  constructor(
    private readonly address: string,
    public source: File | number,
    private readonly progress: Element,
  ) {}

  /** Run an import. Gives nothing if a later request has replaced this one. */
  async run(values: Record<string, unknown>): Promise<Answer | undefined> {
    this.abandon();
    const request = this.requests;
    const answer: Answer = {};
    try {
      const job = await api<Job>("POST", this.address, this.body(values));
      this.source = job.id;
      if (request !== this.requests) return void cancel(job);
      this.running = job;
      await followJob(job, this.progress).catch((error: ApiError) => (answer.error = error));
      const ended = await api<{ result: Report | null }>("GET", `/api/v1/imports/${job.id}/`);
      if (ended.result?.sheets) answer.report = ended.result;
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      answer.error = error;
    }
    if (request !== this.requests) return undefined;
    this.running = undefined;
    return answer;
  }

  abandon(): void {
    this.requests += 1;
    if (this.running) cancel(this.running);
    this.running = undefined;
    this.progress.replaceChildren();
  }

  private body(values: Record<string, unknown>): object {
    if (typeof this.source === "number") return { ...values, upload: this.source };
    const body = new FormData();
    body.append("file", this.source);
    for (const [name, value] of Object.entries(values)) {
      for (const each of [value ?? []].flat()) {
        body.append(name, typeof each === "object" ? JSON.stringify(each) : `${each}`);
      }
    }
    return body;
  }
}

// A refusal means that the job has ended already.
const cancel = (job: Job) => void api("POST", `/api/v1/jobs/${job.id}/cancel/`).catch(() => {});
