/** Calls to the REST API from a signed-in page. */

export interface Fault {
  field: string | null;
  index: number | null;
  message: string;
}

/** A refusal, or a request that got no answer (`status` 0). */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    detail: string,
    readonly problem: Record<string, unknown> = {},
  ) {
    super(detail);
  }

  get faults(): Fault[] {
    return (this.problem.errors as Fault[] | undefined) ?? [];
  }
}

// Read for each request: signing in again in another tab replaces the token.
function csrfToken(): string {
  return /(?:^|; )csrftoken=([^;]*)/.exec(document.cookie)?.[1] ?? "";
}

export async function api<T = unknown>(method: string, url: string, body?: unknown): Promise<T> {
  const request: RequestInit = { method, headers: { "X-CSRFToken": csrfToken() } };
  if (body instanceof FormData) {
    request.body = body;
  } else if (body !== undefined) {
    request.body = JSON.stringify(body);
    request.headers = { ...request.headers, "Content-Type": "application/json" };
  }
  let response: Response;
  let answer;
  try {
    response = await fetch(url, request);
    const isJson = response.headers.get("Content-Type")?.includes("json");
    answer = isJson && response.status !== 204 ? await response.json() : undefined;
  } catch {
    throw new ApiError(0, "The server cannot be reached. Check the connection and try again.");
  }
  if (response.ok) return answer as T;
  const detail =
    response.status === 401
      ? "You are signed out. Sign in again in another tab, then try again."
      : (answer?.detail ?? `The server answered with error ${response.status}.`);
  throw new ApiError(response.status, detail, answer);
}
