/** What a row's `task-assistant/` address gives. */

export interface Choice {
  mechanism: string | null;
  primary: string;
  supplementary: string[];
  reasoning: string;
  machine_size: string | null;
  mounting: string | null;
}

export interface Offer {
  name: string;
  technique: {
    evidence: string;
    pf_range: string;
    pf_longest_days: number | null;
    machine_state: string;
    does_not_apply: string;
  } | null;
  candidate: boolean;
  first_choice: boolean;
  longest_warning: boolean;
  ruled_out_by: string;
}

export interface Draft {
  field: string;
  text: string;
  current: string;
}

export interface Assistance {
  no_task: string;
  choice: Choice | null;
  suggested_mechanisms: { mechanism: string; word: string }[];
  techniques: Offer[];
  uses_zones: boolean;
  drafts: Draft[];
  warnings: { field: string; message: string }[];
  labels: Record<"mechanism" | "machine_size" | "mounting", Record<string, string>>;
}

/** What the engineer has done on one row. It waits there while the cursor is elsewhere. */
export interface Work {
  choice: Choice;
  /** By field: their own words in place of a draft's. */
  wording: Record<string, string>;
  /** By field: the cell's text when its draft was ticked, or null if it was unticked. */
  ticks: Record<string, string | null>;
  unsaved: boolean;
}

export function freshWork(kept: Choice | null): Work {
  const choice = {
    mechanism: kept?.mechanism ?? null,
    primary: kept?.primary ?? "",
    supplementary: kept?.supplementary ?? [],
    reasoning: kept?.reasoning ?? "",
    machine_size: kept?.machine_size ?? null,
    mounting: kept?.mounting ?? null,
  };
  return { choice, wording: {}, ticks: {}, unsaved: false };
}

/** A draft that would replace other text starts unticked, and a tick covers only that text. */
export function isAccepted({ ticks }: Work, { field, text, current }: Draft): boolean {
  return ticks[field] !== null && ["", text, ticks[field]].includes(current);
}
