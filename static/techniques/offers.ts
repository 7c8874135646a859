/** The techniques that could see a row's failure: one to make primary, any to add. */
import { warning } from "../panel/controls";
import { el } from "../site/dom";
import type { Choice, Offer } from "./assistance";

const SHOWN_AT_FIRST = 4;

export class OfferList {
  readonly element = el("div", { role: "group", "aria-label": "Techniques" });
  private readonly more = el("details", { class: "panel-scale" });

  constructor(
    private readonly states: Record<string, string>,
    private readonly choose: (change: Partial<Choice>) => void,
  ) {}

  draw(offers: Offer[], choice: Choice): void {
    const chosen = [choice.primary, ...choice.supplementary].filter(Boolean);
    const unlisted = chosen.filter((name) => !offers.some((offer) => offer.name === name));
    const all = [...offers, ...unlisted.map((name) => ({ name }))];
    const isFirst = (offer: Partial<Offer>, index: number) =>
      index < SHOWN_AT_FIRST || offer.candidate || chosen.includes(offer.name!);
    const rest = all.filter((offer, index) => !isFirst(offer, index));
    const items = (some: typeof all) => some.map((offer) => this.item(offer, choice));
    this.more.replaceChildren(el("summary", {}, `${rest.length} more`), ...items(rest));
    this.more.hidden = !rest.length;
    this.element.replaceChildren(...items(all.filter(isFirst)), this.more);
    if (all.length) return;
    const hint = "Choose a mechanism to list the techniques that can see it.";
    this.element.append(el("p", { class: "panel-quiet" }, hint));
  }

  private item(offer: Partial<Offer> & { name: string }, choice: Choice): HTMLElement {
    const { name, technique } = offer;
    const isPrimary = choice.primary === name;
    const others = () => choice.supplementary.filter((other) => other !== name);
    const primary = el("input", { type: "radio", name: "primary", value: name });
    primary.checked = isPrimary;
    primary.addEventListener("change", () =>
      this.choose({ primary: name, supplementary: others() }),
    );
    const extra = el("input", {
      type: "checkbox",
      name: "supplementary",
      value: name,
      checked: choice.supplementary.includes(name),
      "aria-label": `Supplementary: ${name}`,
    });
    extra.addEventListener("change", () =>
      this.choose({ supplementary: extra.checked ? [...others(), name] : others() }),
    );
    const marks = [
      offer.candidate && "Candidate",
      offer.first_choice && "Usual choice",
      offer.longest_warning && "Longest warning",
    ].flatMap((mark) => (mark ? [" ", el("span", { class: "offer-mark" }, mark)] : []));
    const range = technique?.pf_longest_days ? `P-F ${technique.pf_range}` : technique?.pf_range;
    const against = technique?.does_not_apply;
    return el(
      "div",
      { class: isPrimary ? "offer chosen" : "offer" },
      el(
        "div",
        { class: "panel-byline" },
        el("label", {}, primary, el("b", {}, name)),
        !isPrimary && el("label", { class: "panel-quiet" }, extra, "Supplementary"),
      ),
      technique && el("div", {}, `${range} · ${this.states[technique.machine_state]}`, ...marks),
      technique && el("div", { class: "panel-quiet" }, technique.evidence),
      offer.ruled_out_by
        ? warning(`The row says “${offer.ruled_out_by}”. Not for: ${against || "such a part."}`)
        : isPrimary && against && el("div", { class: "panel-quiet" }, `Not for: ${against}`),
    );
  }
}
