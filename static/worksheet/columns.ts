/** The grid's columns: how each shows a value, and reads what is typed. */
import type { Cells } from "./gesture";
import type { FieldDescription, Rank } from "./host";
import type { StudyState } from "./study";

export const RANK = "rank";

/** From the widest to the narrowest. Repeated text in these shows as a group. */
export const GROUPED = [
  ...["asset_tag", "subsystem", "assembly", "item", "function_description", "requirement"],
  ...["functional_failure", "failure_mode", "failure_effect"],
];

const HEADINGS: Record<string, string> = {
  severity: "S",
  occurrence: "O",
  detection: "D",
  revised_severity: "Rev. S",
  revised_occurrence: "Rev. O",
  revised_detection: "Rev. D",
};

const WIDTHS: Record<string, number> = {
  ...{ rank: 58, severity: 40, occurrence: 40, detection: 40, rpn: 56, rpn_category: 74 },
  ...{ item: 100, function_description: 124, functional_failure: 104, failure_mode: 120 },
  ...{ failure_effect: 136, failure_cause: 120, asset_tag: 96, subsystem: 100, assembly: 100 },
  ...{ action_priority: 76, task_name: 190, acceptable_limits: 190, conditional_comments: 190 },
};
const KIND_WIDTHS = { rating: 56, integer: 90, number: 92, answer: 96, choice: 124 };

export interface Option {
  /** What picking it types. */
  text: string;
  label: string;
  detail?: string;
}

export class Column {
  readonly name: string;
  readonly label: string;
  readonly heading: string;
  readonly isNumeric: boolean;
  readonly usualWidth: number;
  readonly ranks: Rank[];
  /** The field that holds this rating's reason. */
  readonly reason: string | undefined;

  constructor(
    readonly field: FieldDescription,
    study: StudyState,
    private readonly labels: Map<string, string>,
  ) {
    this.name = field.name;
    this.label = field.label;
    this.heading = HEADINGS[field.name] ?? field.label;
    this.isNumeric = ["rating", "number", "integer"].includes(field.kind);
    this.usualWidth = WIDTHS[field.name] ?? KIND_WIDTHS[field.kind as "rating"] ?? 150;
    this.ranks = field.scale ? study.scales[field.scale] : [];
    this.reason = labels.has(`${field.name}_reason`) ? `${field.name}_reason` : undefined;
  }

  text(value: unknown): string {
    if (value === null || value === undefined) return "";
    if (typeof value === "boolean") return value ? "Yes" : "No";
    if (Array.isArray(value)) return value.map((name) => this.labels.get(name)).join(", ");
    const { choices } = this.field;
    const text = String(value);
    return choices && Object.hasOwn(choices, text) ? choices[text] : text;
  }

  /** The fixed list to pick from; empty for free text and numbers. */
  options(): Option[] {
    const words = this.field.kind === "answer" ? ["Yes", "No"] : this.field.choices;
    if (words) return Object.values(words).map((label) => ({ text: label, label }));
    return this.ranks.map(({ value, label, criteria }) => ({
      text: String(value),
      label: `${value}  ${label}`,
      detail: criteria,
    }));
  }

  /**
   * The cells that typing this text writes. The server reads and judges typed text; the plain
   * cases are read here too, so that the row panel has them before it answers.
   */
  read(typed: string): Cells {
    const { name, field } = this;
    if (field.kind === "text") return { [name]: typed };
    const text = typed.trim();
    const [, number, mark, words] = /^(\d+)\s*([:\-–]?)\s*(\D.*)$/s.exec(text) ?? [];
    const rank = this.ranks.find(({ value }) => value === Number(number));
    if (rank && rank.label.toLowerCase() === words.toLowerCase()) return { [name]: rank.value };
    if (rank && mark === ":" && this.reason) {
      return { [name]: rank.value, [this.reason]: words.trim() };
    }
    if (this.isNumeric && /^\d{1,9}$/.test(text)) return { [name]: Number(text) };
    if (field.kind === "answer" && /^(yes|no)$/i.test(text)) return { [name]: /^y/i.test(text) };
    const choice = Object.entries(field.choices ?? {}).find(([, label]) => label === text);
    return { [name]: choice?.[0] ?? (text || null) };
  }
}

/** Beside the consequence: the five answers between them would push it off the screen. */
function withStrategyInSight(fields: FieldDescription[]): FieldDescription[] {
  const strategy = fields.filter(({ name }) => name === "strategy_type");
  return fields
    .filter((field) => !strategy.includes(field))
    .flatMap((field) => (field.name === "failure_consequence" ? [field, ...strategy] : field));
}

/** Every column, in worksheet order. */
export function describeColumns(fields: FieldDescription[], study: StudyState) {
  const plain = { stage: null, choices: null, scale: null };
  const all: FieldDescription[] = [
    { ...plain, name: RANK, label: "Rank", kind: "integer", derived: true },
    ...withStrategyInSight(fields),
    ...study.extra_columns.map(({ key, label }) => ({
      ...plain,
      name: `extra.${key}`,
      label,
      kind: "text" as const,
      derived: false,
    })),
  ];
  const labels = new Map(all.map(({ name, label }) => [name, label]));
  return new Map(all.map((field) => [field.name, new Column(field, study, labels)]));
}
